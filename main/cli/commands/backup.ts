import type { Command } from 'commander';
import type { BackupSummary } from '../../../shared/api/backups.ts';
import { Failure } from '../../../shared/failure.ts';
import type { RestoreReport } from '../../backup/restore.ts';
import { dataDirOf, printResult, tell, withNode } from '../support.ts';

interface RestoreFlags {
  latest?: boolean;
  exact?: boolean;
  extract?: string;
}

export function register(program: Command): void {
  program
    .command('backup')
    .description('write an encrypted backup of all records, accounts and keys')
    .argument('<file>', 'where to write it; the passphrase comes from a prompt or PEOPLE_FINDER_PASSPHRASE')
    .action(backUp);
  program
    .command('restore')
    .description("replace the data folder's records and keys with a backup's, keeping a backup of what is replaced")
    .argument('[file]', 'the backup; the passphrase comes from a prompt or PEOPLE_FINDER_PASSPHRASE')
    .option('--latest', 'take the newest automatic backup that is whole')
    .option('--exact', 'do not keep the restrictions, takedowns and revocations made since the backup')
    .option('--extract <dir>', 'only unpack the file into a new folder, unencrypted and unchecked')
    .action(restore);
}

function describe({ centre, persons, notes, createdAt }: BackupSummary): string {
  return `${centre} as of ${new Date(createdAt).toISOString()}: ${persons} persons, ${notes} notes`;
}

function summaryOf({ createdAt, centre, persons, notes }: BackupSummary): BackupSummary {
  return { createdAt, centre, persons, notes };
}

async function backUp(file: string, _flags: object, command: Command): Promise<void> {
  const { askNewPassphrase } = await import('../ask-passphrase.ts');
  const { backupKeyFrom } = await import('../../backup/encryption.ts');
  const { checkBackupTarget, writeBackup } = await import('../../backup/write-backup.ts');
  const { recordAudit } = await import('../../registry/audit.ts');
  await checkBackupTarget(file);
  const key = await backupKeyFrom(await askNewPassphrase('Passphrase for this backup'));
  const summary = await withNode(command, async (node) => {
    const written = await writeBackup(node, file, key);
    await recordAudit(node.registry, { action: 'backup-saved' });
    return written;
  });
  printResult(command, { file, ...summaryOf(summary) }, () => `Backed up ${describe(summary)}.`);
  tell(
    'Keep the passphrase: nothing else opens this file. Delete the file within 45 days, as it holds records that may be erased.',
  );
}

async function restore(
  file: string | undefined,
  { latest, exact, extract }: RestoreFlags,
  command: Command,
): Promise<void> {
  if (latest ? file !== undefined || extract !== undefined : file === undefined) {
    throw new Failure('usage', 'Name a backup file, or give --latest alone.');
  }
  const dataDir = await dataDirOf(command);
  const { checkNotInUse, restoreBackup, restoreLatest } = await import('../../backup/restore.ts');
  if (extract === undefined) checkNotInUse(dataDir);
  if (file === undefined) return report(command, await restoreLatest(dataDir, { exact }));

  const { open } = await import('node:fs/promises');
  const { askPassphrase } = await import('../ask-passphrase.ts');
  const { extractBackup, openBackup } = await import('../../backup/open-backup.ts');
  const passphrase = (): Promise<string> => askPassphrase("The backup's passphrase");
  await using input = await open(file);
  if ((await input.stat()).isDirectory())
    throw new Failure('not-a-backup', `${file} is a folder. Name one of the .pfbackup files in it.`);
  if (extract !== undefined) {
    const summary = await extractBackup(dataDir, input.createReadStream(), passphrase, extract);
    return printResult(
      command,
      summaryOf(summary),
      () => `Unpacked into ${extract}. It is not encrypted: delete it when you are done.`,
    );
  }
  await using backup = await openBackup(dataDir, input.createReadStream(), passphrase);
  report(command, await restoreBackup(dataDir, backup, { exact }));
}

function report(command: Command, restored: RestoreReport): void {
  const { replaced = null, wasDamaged, carried } = restored;
  printResult(
    command,
    { ...summaryOf(restored), replaced, wasDamaged, carried },
    () => `Restored ${describe(restored)}.`,
  );
  if (restored.carried > 0) tell('Restrictions, takedowns and revocations made since the backup were kept.');
  if (restored.wasDamaged) {
    tell(`What was here could not be read. Its raw files are kept in ${restored.replaced}.`);
    tell('Sync with a server or another centre to get back what was entered since the backup, restrictions included.');
  } else if (restored.replaced) {
    tell(`To undo this: people-finder restore "${restored.replaced}"`);
  }
}
