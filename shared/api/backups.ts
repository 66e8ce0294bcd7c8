import { z } from 'zod';
import { passphraseSchema } from './accounts.ts';
import { call, defineApi, download, type FailureReport, upload } from './contract.ts';
import type { Job } from './jobs.ts';

export interface BackupSummary {
  createdAt: number;
  centre: string;
  persons: number;
  notes: number;
}

/** `replaced` is what a restore replaced; `damaged` is the raw files of a database that a restore could not read. */
export type BackupKind = 'automatic' | 'replaced' | 'damaged';

export interface KeptBackup {
  name: string;
  kind: BackupKind;
  at: number;
  bytes: number;
}

export interface BackupState {
  kept: KeptBackup[];
  /** Why the latest automatic backup failed. */
  failure?: FailureReport;
  secondCopy?: { folder: string; latestAt?: number; failure?: FailureReport };
}

/** A backup that has been opened and checked, beside what it would replace. */
export interface RestorePlan {
  backup: BackupSummary;
  current: BackupSummary;
}

export interface RestoreOutcome {
  at: number;
  failure?: FailureReport;
}

const passphrase = passphraseSchema;

export const backupsApi = defineApi('backups', {
  state: call('coordinator', z.void()).returns<BackupState>(),
  backUpNow: call('coordinator', z.void()).returns<Job<null>>(),
  save: download('coordinator', z.object({ passphrase })),
  setSecondCopy: call('coordinator', z.object({ folder: z.string().min(1).max(1000), passphrase })).returns(),
  stopSecondCopy: call('coordinator', z.void()).returns(),
  openKept: call('coordinator', z.object({ name: z.string().max(100) })).returns<RestorePlan>(),
  // These need a coordinator once the console has an account. Before that, they are how a lost laptop is replaced.
  openFile: upload('anyone', z.object({ passphrase })).returns<RestorePlan>(),
  discardOpened: call('anyone', z.void()).returns(),
  /** Restores the opened backup. The console restarts, and everyone signs in again. */
  restore: call('anyone', z.void()).returns<{ at: number }>(),
  lastRestore: call('anyone', z.void()).returns<RestoreOutcome | null>(),
});
