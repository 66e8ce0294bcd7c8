import { readdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { BackupKind, KeptBackup } from '../../shared/api/backups.ts';
import { DAY, HOUR } from '../../shared/time.ts';

/** A record is erased 7 days after it is hidden, and must be out of all backups within 60. That leaves 8 days' slack. */
export const MAX_BACKUP_AGE = 45 * DAY;
/** What a restore replaced is kept this long, in case the restore was the mistake. */
const REPLACED_KEPT_FOR = 14 * DAY;

/** How many to keep from distinct hours, days and weeks. */
const GENERATIONS = [
  { period: HOUR, count: 6 },
  { period: DAY, count: 7 },
  { period: 7 * DAY, count: 6 },
];

export function backupName(kind: BackupKind, at: number): string {
  const stamp = new Date(at).toISOString().replace(/[:.]/g, '-');
  return `${kind}-${stamp}.pfbackup`;
}

const NAME = /^(automatic|replaced|damaged)-(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d)-(\d{3})Z\.pfbackup$/;

/** Newest first. Files under other names are the operator's, and are never touched. */
export async function listBackups(folder: string): Promise<KeptBackup[]> {
  const kept: KeptBackup[] = [];
  for (const name of await readdir(folder)) {
    const [, kind, hour, minute, second, fraction] = NAME.exec(name) ?? [];
    const at = Date.parse(`${hour}:${minute}:${second}.${fraction}Z`);
    const file = Number.isNaN(at) ? undefined : await stat(join(folder, name)).catch(() => undefined);
    if (file) kept.push({ name, kind: kind as BackupKind, at, bytes: file.size });
  }
  return kept.sort((a, b) => b.at - a.at);
}

function backupsToRemove(newestFirst: readonly KeptBackup[], now: number, isClockSure: boolean): KeptBackup[] {
  const isOlderThan = (age: number, { at }: KeptBackup): boolean => isClockSure && now - at > age;
  const automatic = newestFirst.filter((backup) => backup.kind === 'automatic' && !isOlderThan(MAX_BACKUP_AGE, backup));
  const keep = new Set([...automatic.slice(0, 1), ...automatic.filter(({ at }) => at === now)]);
  for (const { period, count } of GENERATIONS) {
    const periods = [...Map.groupBy(automatic, ({ at }) => Math.floor(at / period)).values()];
    for (const backups of periods.slice(0, count)) keep.add(backups.at(-1) as KeptBackup);
  }
  return newestFirst.filter((backup) =>
    backup.kind === 'automatic' ? !keep.has(backup) : isOlderThan(REPLACED_KEPT_FOR, backup),
  );
}

/** Call it only with a backup just made at `now` in the folder. While the clock is in doubt, none is removed for its age. */
export async function rotate(folder: string, now: number, { isClockSure }: { isClockSure: boolean }): Promise<void> {
  // One dated while the clock ran ahead would never grow old. It is redated to just before the fresh one.
  for (const [position, { name, kind, at }] of (isClockSure ? await listBackups(folder) : []).entries()) {
    if (at > now + HOUR) await rename(join(folder, name), join(folder, backupName(kind, now - (position + 1) * HOUR)));
  }
  for (const { name } of backupsToRemove(await listBackups(folder), now, isClockSure))
    await rm(join(folder, name), { force: true });
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    const isDraft = name.endsWith('.part') && NAME.test(name.replace(/\.[0-9a-f]+\.part$/, ''));
    if (isDraft && Math.abs(Date.now() - (await stat(path)).mtimeMs) > DAY) await rm(path, { force: true });
  }
}
