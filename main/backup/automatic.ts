import { mkdir, stat } from 'node:fs/promises';
import { isAbsolute, join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BackupState } from '../../shared/api/backups.ts';
import type { FailureReport } from '../../shared/api/contract.ts';
import { Failure, messageOf } from '../../shared/failure.ts';
import { DAY, HOUR, MINUTE } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import { writePrivateFile } from '../node/private-files.ts';
import { clockDoubt } from '../registry/steady-clock.ts';
import { type BackupKey, backupKeyFrom } from './encryption.ts';
import { localBackupKey, readSecondCopy, saveSecondCopy } from './local-keys.ts';
import { backupName, listBackups, rotate } from './rotation.ts';
import { backupsFolder, removeAbandonedWork } from './work-folder.ts';
import { type PreparedBackup, prepareBackup } from './write-backup.ts';

const CHECK_EVERY = 5 * MINUTE;

interface Destination {
  name: 'local' | 'second';
  folder: string;
  key: BackupKey;
}

/** Backs up hourly while records change and daily otherwise, into the data folder and the second copy if there is one. */
export class AutomaticBackups {
  readonly #node: Node;
  readonly #failures: Partial<Record<Destination['name'], FailureReport>> = {};
  #turn: Promise<unknown> = Promise.resolve();

  constructor(node: Node) {
    this.#node = node;
  }

  /** The first check waits too, so that starting up stays quick. */
  async keepRunning(signal: AbortSignal, onError: (error: unknown) => void): Promise<void> {
    await removeAbandonedWork(this.#node.dataDir).catch(onError);
    while (await sleep(CHECK_EVERY, true, { signal }).catch(() => false)) await this.backUp('if-due').catch(onError);
    await this.#turn;
  }

  backUp(when: 'now' | 'if-due'): Promise<void> {
    const done = this.#turn.then(() => this.#backUp(when));
    this.#turn = done.catch(() => undefined);
    return done;
  }

  async state(): Promise<BackupState> {
    const { dataDir } = this.#node;
    const folder = (await readSecondCopy(dataDir))?.folder;
    const copies = folder ? await listBackups(folder).catch(() => []) : [];
    return {
      kept: await listBackups(await backupsFolder(dataDir)),
      failure: this.#failures.local,
      secondCopy: folder ? { folder, latestAt: copies[0]?.at, failure: this.#failures.second } : undefined,
    };
  }

  /** Each centre gets a folder of its own inside `parent`, so that centres sharing a drive never rotate each other's backups away. */
  async startSecondCopy(parent: string, passphrase: string): Promise<void> {
    const { dataDir, identity } = this.#node;
    if (!isAbsolute(parent) || !(await isFolder(parent))) {
      throw new Failure(
        'no-such-folder',
        `There is no folder ${parent}. Give the full path of one, such as a USB drive's.`,
      );
    }
    if (!/^\.\.([\\/]|$)/.test(relative(dataDir, parent)) && !isAbsolute(relative(dataDir, parent))) {
      throw new Failure(
        'no-such-folder',
        'A second copy belongs outside the data folder, on another disk if possible.',
      );
    }
    const folder = join(parent, `people-finder-backups-${identity.certificate.fingerprint.slice(0, 8)}`);
    await mkdir(folder, { recursive: true, mode: 0o700 }).catch((cause: unknown) => {
      throw new Failure('disk-read-only', `${parent} cannot be written: ${messageOf(cause)}`, { cause });
    });
    await saveSecondCopy(dataDir, { folder, key: await backupKeyFrom(passphrase) });
    delete this.#failures.second;
  }

  async #backUp(when: 'now' | 'if-due'): Promise<void> {
    const due = await this.#destinations(when);
    if (due.length === 0) return;
    await using backup = await prepareBackup(this.#node).catch((error: unknown) => {
      this.#failures.local = reportOf(error);
      throw error;
    });
    const errors: unknown[] = [];
    for (const destination of due) {
      delete this.#failures[destination.name];
      await this.#write(backup, destination).catch((error: unknown) => {
        this.#failures[destination.name] = reportOf(error);
        errors.push(error);
      });
    }
    if (errors.length > 0) throw errors[0];
  }

  async #destinations(when: 'now' | 'if-due'): Promise<Destination[]> {
    const { dataDir } = this.#node;
    const all: Destination[] = [
      { name: 'local', folder: await backupsFolder(dataDir), key: await localBackupKey(dataDir) },
    ];
    const second = await readSecondCopy(dataDir);
    delete this.#failures.second;
    // An unplugged drive's path must not be made anew on the laptop's own disk.
    if (second && (await isFolder(second.folder))) all.push({ name: 'second', ...second });
    else if (second)
      this.#failures.second = {
        code: 'no-such-folder',
        message: `${second.folder} is not there. Is the drive plugged in?`,
      };

    const isDue = await Promise.all(all.map(({ folder }) => when === 'now' || this.#isDue(folder)));
    return all.filter((_, position) => isDue[position]);
  }

  async #isDue(folder: string): Promise<boolean> {
    const now = this.#node.clock.now();
    const latest = (await listBackups(folder)).find(({ kind, at }) => kind === 'automatic' && at <= now);
    if (!latest || now - latest.at >= DAY) return true;
    if (now - latest.at < HOUR) return false;
    const newest = await this.#node.store.read
      .selectFrom('batches')
      .select('received_at')
      .orderBy('seq', 'desc')
      .limit(1)
      .executeTakeFirst();
    return (newest?.received_at ?? 0) >= latest.at;
  }

  async #write(backup: PreparedBackup, { folder, key }: Destination): Promise<void> {
    const { createdAt } = backup.summary;
    await writePrivateFile(join(folder, backupName('automatic', createdAt)), backup.bytes(key));
    await rotate(folder, createdAt, { isClockSure: !(await clockDoubt(this.#node.registry)) });
  }
}

async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

function reportOf(error: unknown): FailureReport {
  return { code: error instanceof Failure ? error.code : 'backup-failed', message: messageOf(error) };
}
