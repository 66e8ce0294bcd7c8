import { join, parse } from 'node:path';
import { importsApi } from '../../../shared/api/imports.ts';
import { EXPORT_FILE_TYPES } from '../../../shared/exchange.ts';
import { Failure } from '../../../shared/failure.ts';
import { importFiles } from '../../exchange/import.ts';
import { isXmlFile } from '../../exchange/open-import.ts';
import { listImports, withdrawPastImport } from '../../exchange/past-imports.ts';
import { previewList, previewPfif, refusedRowsOf } from '../../sheets/inspect-file.ts';
import { StagedFiles } from '../../sheets/staged-files.ts';
import type { ConsoleHost } from '../host.ts';

const PROGRESS_STEPS = 1000;

export function register(host: ConsoleHost): void {
  const { node } = host;
  const staged = new StagedFiles(join(node.dataDir, 'uploads'));
  host.onStart(() => staged.clear());
  host.onStop(() => staged.clear());

  host.handleUpload(importsApi.stage, async ({ name }, body, { signer }) => {
    const { id, size, path } = await staged.add(signer.fingerprint, name, body);
    return { fileId: id, name, size, kind: (await isXmlFile(path)) ? ('pfif' as const) : ('list' as const) };
  });
  host.handle(importsApi.previewList, ({ fileId, choices }, { signer }) =>
    previewList(node, staged.get(signer.fingerprint, fileId), choices),
  );
  host.handle(importsApi.previewPfif, ({ fileId }, { signer }) =>
    previewPfif(node, staged.get(signer.fingerprint, fileId)),
  );
  host.handle(importsApi.discard, ({ fileId }, { signer }) => staged.remove(signer.fingerprint, fileId));

  host.handle(importsApi.start, async ({ fileId, choices: given }, { signer }) => {
    const file = staged.get(signer.fingerprint, fileId);
    // Two imports of one list at once would not know of each other, and add everyone twice.
    if (file.isImporting) throw new Failure('already-importing', `${file.name} is being imported already.`);
    file.isImporting = true;
    return host.startJob(signer, async ({ signal, report }) => {
      const reasons = new Map<string, string>();
      try {
        const isList = !(await isXmlFile(file.path));
        const choices = isList ? given : {};
        const result = await importFiles(node, [file], {
          signer,
          choices,
          signal,
          onProgress: ({ fraction, records }) =>
            report({ done: fraction * PROGRESS_STEPS, total: PROGRESS_STEPS, counts: { records } }),
          onRefused: (_file, place, reason) => isList && reasons.set(place, reason),
        });
        file.refusals = { reasons, choices };
        return result;
      } finally {
        file.isImporting = false;
        if (reasons.size === 0) await staged.remove(signer.fingerprint, fileId);
      }
    });
  });

  host.handleDownload(importsApi.refusedRows, ({ fileId }, { signer }) => {
    const file = staged.get(signer.fingerprint, fileId);
    if (!file.refusals) throw new Failure('not-found', `${file.name} has not been imported yet.`);
    return {
      fileName: `${parse(file.name).name}-refused.csv`,
      contentType: EXPORT_FILE_TYPES.csv.mediaType,
      body: refusedRowsOf(node, file.refusals.choices, new Map([[file, file.refusals.reasons]])),
    };
  });

  host.handle(importsApi.past, () => listImports(node));
  host.handle(importsApi.withdraw, async ({ id }, { signer }) => {
    await withdrawPastImport(node, signer, id);
  });
}
