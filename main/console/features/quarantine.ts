import {
  type Acceptance,
  QUARANTINE_PAGE,
  type QuarantineItem,
  quarantineApi,
} from '../../../shared/api/quarantine.ts';
import { Failure } from '../../../shared/failure.ts';
import { listImports, sourceOfImport } from '../../exchange/past-imports.ts';
import { recordAudit } from '../../registry/audit.ts';
import { intake } from '../../registry/intake.ts';
import {
  countQuarantined,
  discardQuarantined,
  listQuarantine,
  type Quarantined,
  removeQuarantined,
} from '../../registry/quarantine.ts';
import type { ConsoleHost, OutgoingFile } from '../host.ts';

export function register(host: ConsoleHost): void {
  const { node } = host;
  const { registry, store } = node;

  host.handle(quarantineApi.count, () => countQuarantined(store.read));

  host.handle(quarantineApi.page, async ({ page }) => {
    const items = await listQuarantine(store.read, { offset: page * QUARANTINE_PAGE, limit: QUARANTINE_PAGE });
    const fileNames = new Map((await listImports(node)).map(({ id, name }) => [sourceOfImport(id), name]));
    return items.map((item) => ({ ...shown(item), source: fileNames.get(item.source) ?? item.source }));
  });

  // Accepting waives only the rule on foreign domains. The record is judged again, and is no more trusted than before.
  host.handle(quarantineApi.accept, async ({ ids }, { signer }) => {
    const result: Acceptance = { accepted: 0, reasons: [] };
    for (const { id, source, place, content } of await listQuarantine(store.read, { ids })) {
      if (content.type !== 'record') continue;
      const [outcome] = await intake(registry, [content.record], {
        origin: content.origin,
        source,
        signer,
        place: () => place,
        acceptForeign: true,
        async alongside(tx, [judged]) {
          if (judged?.result !== 'refused') await removeQuarantined(tx, [id]);
        },
      });
      if (outcome?.result === 'refused') result.reasons.push(outcome.message ?? '');
      else result.accepted++;
    }
    if (result.accepted > 0)
      await recordAudit(registry, { actor: signer, action: 'quarantine-accepted', detail: `${result.accepted}` });
    return result;
  });

  host.handle(quarantineApi.discard, async ({ ids }, { signer }) => {
    await discardQuarantined(registry, ids);
    await recordAudit(registry, { actor: signer, action: 'quarantine-discarded', detail: `${ids.length}` });
  });

  host.handleDownload(quarantineApi.save, async ({ id }) => {
    const [item] = await listQuarantine(store.read, { ids: [id] });
    if (!item) throw new Failure('not-found', 'This is no longer in the quarantine.');
    return fileOf(item);
  });
}

function shown({ content, ...item }: Quarantined): QuarantineItem {
  if (content.type === 'record') return { ...item, record: content.record };
  if (content.type === 'text') return { ...item, text: content.text };
  const readable =
    Buffer.from(content.base64, 'base64')
      .toString()
      .match(/[^\p{Control}\ufffd]{3,}/gu) ?? [];
  return { ...item, text: readable.join('\n') };
}

function fileOf({ id, content }: Quarantined): OutgoingFile {
  const fileName = `quarantine-${id.slice(0, 8)}`;
  if (content.type === 'bytes') {
    return {
      fileName: `${fileName}.bin`,
      contentType: 'application/octet-stream',
      body: Buffer.from(content.base64, 'base64'),
    };
  }
  const body = content.type === 'text' ? content.text : JSON.stringify(content.record, null, 2);
  return { fileName: `${fileName}.txt`, contentType: 'text/plain; charset=utf-8', body };
}
