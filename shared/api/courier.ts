import { z } from 'zod';
import { call, defineApi, defineEvent, download, type FailureReport, upload } from './contract.ts';

export interface CourierReport {
  /** The name of the centre that wrote it. */
  sender: string;
  /** Signed batches that were new here, and that were held already. */
  batches: { stored: number; known: number };
  /** How many more live records this centre has than before. */
  added: { persons: number; notes: number };
  photos: number;
  /** False where the file was cut off. */
  complete: boolean;
  problems: string[];
}

export interface WatchedFile {
  name: string;
  at: number;
  added: { persons: number; notes: number };
  problem?: FailureReport;
}

export interface WatchState {
  folder: string | null;
  /** False while the folder cannot be read, as when its stick is out. */
  present: boolean;
  /** Since the console started, newest first. */
  files: WatchedFile[];
}

export const courierApi = defineApi('courier', {
  recipients: call('caseworker', z.void()).returns<string[]>(),
  write: download('caseworker', z.object({ photos: z.boolean() })),
  read: upload('caseworker', z.void()).returns<CourierReport>(),
  watchState: call('caseworker', z.void()).returns<WatchState>(),
  watch: call('coordinator', z.object({ folder: z.string().min(1).max(1000).nullable() })).returns(),
});

export const watchChanged = defineEvent('courier.watchChanged', 'caseworker');
