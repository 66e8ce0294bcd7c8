import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { backupsApi, type RestoreOutcome, type RestorePlan } from '../../../shared/api/backups.ts';
import { Failure } from '../../../shared/failure.ts';
import { hasRole } from '../../../shared/roles.ts';
import { MINUTE } from '../../../shared/time.ts';
import { AutomaticBackups } from '../../backup/automatic.ts';
import { backupKeyFrom } from '../../backup/encryption.ts';
import { saveSecondCopy } from '../../backup/local-keys.ts';
import { type OpenedBackup, openBackup } from '../../backup/open-backup.ts';
import { restoreBackup } from '../../backup/restore.ts';
import { listBackups } from '../../backup/rotation.ts';
import { backupsFolder } from '../../backup/work-folder.ts';
import { prepareBackup, summaryOf } from '../../backup/write-backup.ts';
import { recordAudit } from '../../registry/audit.ts';
import { needsSetup } from '../../trust/accounts.ts';
import type { StaffSigner } from '../../trust/keys.ts';
import { checkNewPassphrase } from '../../trust/passphrase.ts';
import { toFailureReport } from '../failures.ts';
import type { ConsoleHost } from '../host.ts';

/** An opened backup lies unencrypted on disk, so one that no one decides about is removed. */
const OPENED_KEPT_FOR = 15 * MINUTE;

/** By data folder. It outlives the host, which a restore replaces. */
const lastRestores = new Map<string, RestoreOutcome>();

export function register(host: ConsoleHost): void {
  registerBackingUp(host);
  registerRestoring(host);
}

function registerBackingUp(host: ConsoleHost): void {
  const { node } = host;
  const automatic = new AutomaticBackups(node);
  host.keepRunning((signal) => automatic.keepRunning(signal, host.reportError));

  host.handle(backupsApi.state, () => automatic.state());
  host.handle(backupsApi.backUpNow, (_, { signer }) =>
    host.startJob(signer, () => automatic.backUp('now').then(() => null)),
  );
  host.handleDownload(backupsApi.save, async ({ passphrase }, { signer }) => {
    checkNewPassphrase(passphrase);
    const key = await backupKeyFrom(passphrase);
    await recordAudit(node.registry, { actor: signer, action: 'backup-saved' });
    const backup = await prepareBackup(node);
    const body = Readable.from(backup.bytes(key)).once('close', () =>
      Promise.resolve(backup[Symbol.asyncDispose]()).catch(host.reportError),
    );
    const day = new Date(backup.summary.createdAt).toISOString().slice(0, 10);
    return { fileName: `people-finder-${day}.pfbackup`, contentType: 'application/octet-stream', body };
  });
  host.handle(backupsApi.setSecondCopy, async ({ folder, passphrase }, { signer }) => {
    checkNewPassphrase(passphrase);
    await automatic.startSecondCopy(folder, passphrase);
    await recordAudit(node.registry, { actor: signer, action: 'second-copy-started', detail: folder });
  });
  host.handle(backupsApi.stopSecondCopy, async (_, { signer }) => {
    await saveSecondCopy(node.dataDir, undefined);
    await recordAudit(node.registry, { actor: signer, action: 'second-copy-stopped' });
  });
}

function registerRestoring(host: ConsoleHost): void {
  const { node } = host;
  let opened: { backup: OpenedBackup; lapse: NodeJS.Timeout } | undefined;

  function takeOpened(): OpenedBackup | undefined {
    const taken = opened;
    opened = undefined;
    clearTimeout(taken?.lapse);
    return taken?.backup;
  }
  const discard = async (): Promise<void> => takeOpened()?.[Symbol.asyncDispose]();

  async function checkMayRestore(signer: StaffSigner | undefined): Promise<void> {
    if ((signer && hasRole(signer.role, 'coordinator')) || (await needsSetup(node))) return;
    throw signer
      ? new Failure('role-too-low', 'Only a coordinator may do this.')
      : new Failure('not-signed-in', 'Sign in first.');
  }

  async function open(file: AsyncIterable<Buffer>, passphrase: string): Promise<RestorePlan> {
    const backup = await openBackup(node.dataDir, file, () => passphrase);
    const earlier = takeOpened();
    opened = { backup, lapse: setTimeout(() => discard().catch(host.reportError), OPENED_KEPT_FOR).unref() };
    await earlier?.[Symbol.asyncDispose]();
    return { backup: backup.summary, current: await summaryOf(node) };
  }

  host.onStop(discard);
  host.handle(backupsApi.openKept, async ({ name }) => {
    const folder = await backupsFolder(node.dataDir);
    if (!(await listBackups(folder)).some((backup) => backup.name === name))
      throw new Failure('no-backup', 'That backup is no longer kept.');
    return open(createReadStream(join(folder, name)), '');
  });
  host.handleUpload(backupsApi.openFile, async ({ passphrase }, body, { signer }) => {
    await checkMayRestore(signer);
    // Stopping early must leave the connection open, or the refusal would never arrive.
    return open(body.iterator({ destroyOnReturn: false }), passphrase).finally(() => body.resume());
  });
  host.handle(backupsApi.discardOpened, (_, { signer }) => checkMayRestore(signer).then(discard));
  host.handle(backupsApi.restore, async (_, { signer }) => {
    await checkMayRestore(signer);
    if (host.flags.demo) throw new Failure('not-in-demo', 'The demo cannot be restored.');
    const taken = takeOpened();
    if (!taken) throw new Failure('no-backup', 'The backup is no longer open. Choose it again.');
    const at = Date.now();
    host.restart(async () => {
      await using backup = taken;
      const failure = await restoreBackup(node.dataDir, backup, { by: signer?.name, clock: node.clock }).then(
        () => undefined,
        (error: unknown) => toFailureReport(error, host.reportError),
      );
      lastRestores.set(node.dataDir, { at, failure });
    });
    return { at };
  });
  host.handle(backupsApi.lastRestore, () => lastRestores.get(node.dataDir) ?? null);
}
