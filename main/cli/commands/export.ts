import { once } from 'node:events';
import { type Command, Option } from 'commander';
import { PFIF_VERSIONS, type PfifVersion } from '../../../pfif/model.ts';
import { EXPORT_AUDIENCES, EXPORT_FORMATS, type ExportChoices, type ExportCounts } from '../../../shared/exchange.ts';
import { Failure } from '../../../shared/failure.ts';
import { progressLine } from '../progress-line.ts';
import { keepHeapSmall } from '../small-heap.ts';
import { printResult, tell, untilStopped, wantsJson, withNode } from '../support.ts';

interface ExportFlags extends Pick<ExportChoices, 'format' | 'audience'> {
  pfifVersion: PfifVersion;
  out?: string;
}

const LOST_IN: Partial<Record<PfifVersion, string>> = {
  '1.1': 'status, links, sex, age, birth date, country, expiry, deletions, other names or profile links',
  '1.2': 'expiry, deletions, other names, profile links or photos on notes',
  '1.3': 'other names, profile links or photos on notes',
};

export function register(program: Command): void {
  program
    .command('export')
    .description('write the records as PFIF, a feed or a spreadsheet')
    .addOption(new Option('--format <format>', 'what to write').choices(EXPORT_FORMATS).default('pfif'))
    .addOption(new Option('--pfif-version <version>', 'for pfif, atom and rss').choices(PFIF_VERSIONS).default('1.4'))
    .addOption(
      new Option('--audience <audience>', 'who will read it; staff see everything')
        .choices(EXPORT_AUDIENCES)
        .default('staff'),
    )
    .option('--out <file>', 'the file to write (default: standard output)')
    .action(runExport);
}

async function runExport({ out, format, pfifVersion, audience }: ExportFlags, command: Command): Promise<void> {
  const path = out === '-' || out === '/dev/stdout' ? undefined : out;
  if (!path && format === 'xlsx' && process.stdout.isTTY) throw new Failure('usage', 'Give --out FILE for a workbook.');
  const { exportRecords, exportToFile } = await import('../../exchange/export.ts');
  keepHeapSmall();
  const choices = { format, pfifVersion, audience };
  const counts = await withNode(command, async (node) => {
    if (path) {
      using progress = progressLine();
      const stop = new AbortController();
      void untilStopped().then(() => stop.abort(new Failure('cancelled', `Stopped; ${path} was not written.`)));
      return await exportToFile(node, choices, path, {
        signal: stop.signal,
        onProgress: (done) => progress.show(describe(done)),
      });
    }
    const running = exportRecords(node, choices);
    for await (const chunk of running.chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
    return running.counts;
  });
  const lost = format === 'csv' || format === 'xlsx' ? undefined : LOST_IN[pfifVersion];
  if (lost) tell(`PFIF ${pfifVersion} has no place for ${lost}.`);
  if (path && wantsJson(command)) printResult(command, { file: path, ...counts }, () => '');
  else tell(`Exported ${describe(counts)} for the audience "${audience}"${path ? ` to ${path}` : ''}.`);
}

function describe({ persons, notes, placeholders }: ExportCounts): string {
  return `${persons} persons, ${notes} notes${placeholders > 0 ? `, ${placeholders} placeholders` : ''}`;
}
