import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { Failure } from '../../../shared/failure.ts';
import { EXIT, printResult, tell, withNode } from '../support.ts';

export function register(program: Command): void {
  const courier = program.command('courier').description('carry records between centres as an encrypted file');

  courier
    .command('write')
    .description('write all that this centre holds, encrypted to the centres that it trusts')
    .argument('<file>')
    .option('--text-only', 'leave out photos')
    .action((file: string, { textOnly }: { textOnly?: boolean }, command: Command) =>
      withNode(command, async (node) => {
        const { writeCourierFile } = await import('../../courier/courier-file.ts');
        const { otherCentres } = await import('../../courier/parcels.ts');
        const { writePrivateFile } = await import('../../node/private-files.ts');
        const recipients = (await otherCentres(node)).map(({ name }) => name);
        await writePrivateFile(resolve(file), writeCourierFile(node, { photos: !textOnly }));
        if (recipients.length === 0)
          tell('No other centre is trusted yet, so only this one can read the file. See "join" and "trust".');
        printResult(
          command,
          { file, recipients },
          () => `Wrote ${file}${recipients.length > 0 ? ` for ${recipients.join(', ')}` : ''}.`,
        );
      }),
    );

  courier
    .command('read')
    .description("take in another centre's file")
    .argument('<file>')
    .action((file: string, _options: unknown, command: Command) =>
      withNode(command, async (node) => {
        const { readCourierFile } = await import('../../courier/courier-file.ts');
        const { findFiles } = await import('../../exchange/find-files.ts');
        await using found = await findFiles([file]);
        const report = await readCourierFile(node, createReadStream(found.files[0]?.path ?? file));
        for (const problem of report.problems) tell(`${file}: ${problem}`);
        printResult(
          command,
          report,
          ({ sender, added, batches, photos }) =>
            `From ${sender}: ${added.persons} new persons, ${added.notes} new notes and ${photos} photos (${batches.stored} new batches, ${batches.known} already held).`,
        );
        if (report.problems.length > 0) process.exitCode = EXIT.refused;
      }),
    );

  courier
    .command('watch')
    .description('have the console take in the courier and PFIF files that appear in a folder')
    .argument('[folder]')
    .option('--off', 'stop watching')
    .action((folder: string | undefined, { off }: { off?: boolean }, command: Command) => {
      if ((folder === undefined) === !off) throw new Failure('usage', 'Name a folder, or give --off.');
      return withNode(command, async (node) => {
        const { setWatchedFolder } = await import('../../courier/watched-folder.ts');
        const result = { folder: await setWatchedFolder(node, folder ?? null) };
        printResult(command, result, () =>
          result.folder ? `The console watches ${result.folder}.` : 'No folder is watched.',
        );
      });
    });
}
