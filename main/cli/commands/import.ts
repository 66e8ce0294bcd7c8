import type { Command } from 'commander';
import type { ImportCounts, ImportReport, PastImport } from '../../../shared/exchange.ts';
import { choicesOfFlags, type ListFlags, listFlags } from '../../sheets/flags.ts';
import { progressLine } from '../progress-line.ts';
import { keepHeapSmall } from '../small-heap.ts';
import { EXIT, printResult, tell, untilStopped, wantsJson, withNode } from '../support.ts';

const PROBLEMS_SHOWN = { refused: 1000, warning: 20 };

export function register(program: Command): void {
  const importing = program
    .command('import')
    .description('import PFIF (bare, Atom or RSS), CSV, TSV or XLSX; the format is told from the content')
    .argument('<file...>', 'the files; - is standard input')
    .option('--save-refused <file>', "write a list's refused rows to a CSV file, to fix and import")
    .action(runImport);
  for (const option of listFlags()) importing.addOption(option);

  const imports = program.command('imports').description('list or withdraw the imports made here');
  imports
    .command('list', { isDefault: true })
    .description('list the imports, newest first')
    .action(async (_flags: unknown, command: Command) => {
      const { listImports } = await import('../../exchange/past-imports.ts');
      const past = await withNode(command, listImports);
      printResult(command, past, () => past.map(describeImport).join('\n') || 'Nothing has been imported here.');
    });
  imports
    .command('withdraw')
    .description('hide everything that a mistaken import added')
    .argument('<id>', "the import's id")
    .option('--reason <text>', 'why')
    .action(async (id: string, { reason }: { reason?: string }, command: Command) => {
      const { withdrawPastImport } = await import('../../exchange/past-imports.ts');
      const past = await withNode(command, (node) => withdrawPastImport(node, node.registry.centre, id, reason));
      printResult(command, past, describeImport);
      if (past.repeatedBy.length > 0)
        tell(`Some of these records were also in ${past.repeatedBy.join(', ')}. Import that again to bring them back.`);
    });
}

async function runImport(
  paths: string[],
  flags: ListFlags & { saveRefused?: string },
  command: Command,
): Promise<void> {
  const { importFiles, recordsRead } = await import('../../exchange/import.ts');
  const { findFiles } = await import('../../exchange/find-files.ts');
  await using found = await findFiles(paths);
  keepHeapSmall();
  const stop = new AbortController();
  void untilStopped().then(() => stop.abort());
  const report = await withNode(command, async (node) => {
    using progress = progressLine();
    const choices = choicesOfFlags(flags);
    await using refused = flags.saveRefused
      ? await (await import('../../sheets/refused-file.ts')).openRefusedFile(flags.saveRefused, found.files)
      : undefined;
    const imported = await importFiles(node, found.files, {
      choices,
      onRefused: refused?.add,
      signal: stop.signal,
      onProgress: ({ file, fraction, records }) =>
        progress.show(`${file.name}: ${Math.floor(fraction * 100)}%, ${records.toLocaleString('en')} records`),
    });
    await refused?.write(node, choices);
    return imported;
  });
  const unread = report.files.filter((file) => file.failure && recordsRead(file) === 0);
  if (!wantsJson(command)) tellProblems(report);
  for (const { name, failure } of report.files) if (failure) tell(`people-finder: ${name}: ${failure.message}`);
  if (report.cancelled) tell('people-finder: stopped. What was stored stays; import the file again to take the rest.');
  printResult(command, report, () => (unread.length === report.files.length ? '' : describeReport(report)));
  if (report.cancelled || unread.length > 0) process.exitCode = EXIT.failed;
  else if (report.problems.some((problem) => problem.severity === 'refused')) process.exitCode = EXIT.refused;
}

function tellProblems({ problems, files }: ImportReport): void {
  const failures = new Set(files.map((file) => file.failure?.message));
  for (const severity of ['warning', 'refused'] as const) {
    const all = problems.filter((problem) => problem.severity === severity && !failures.has(problem.message));
    for (const { where, message } of all.slice(0, PROBLEMS_SHOWN[severity])) tell(`${severity}: ${where}: ${message}`);
    if (all.length > PROBLEMS_SHOWN[severity]) tell(`${severity}: there are more; --json lists them.`);
  }
}

function describeReport({ persons, notes, refused, warnings, waiting, files }: ImportReport): string {
  const counts = ({ added, updated, unchanged }: ImportCounts): string =>
    `${added} added, ${updated} updated, ${unchanged} unchanged`;
  const stored = files.filter(
    (file) => file.persons.added + file.persons.updated + file.notes.added + file.notes.updated > 0,
  );
  return [
    `Persons: ${counts(persons)}`,
    `Notes: ${counts(notes)}${waiting > 0 ? `; ${waiting} waiting for their person` : ''}`,
    ...(refused + warnings > 0 ? [`Refused: ${refused}. Warnings: ${warnings}.`] : []),
    ...stored.map(({ id, name }) => `To undo ${name}: people-finder imports withdraw ${id}`),
  ].join('\n');
}

function describeImport({ id, name, by, persons, notes, withdrawn }: PastImport): string {
  return `${id}  ${name}  ${persons} persons, ${notes} notes, by ${by}${withdrawn ? '  (withdrawn)' : ''}`;
}
