import type { FailureReport } from '../../shared/api/contract.ts';
import type { ConsoleFlags } from '../console/host.ts';

/** How the command line tells the desktop app what to run, as JSON. It holds no secret. */
export const OPTIONS_VARIABLE = 'PEOPLE_FINDER_DESKTOP_OPTIONS';
/** The desktop app prints this once it runs, so that the command line can tell a failed start from a quit. */
export const STARTED_LINE = 'people-finder: desktop started';

export interface DesktopOptions {
  /** In the demo, a throwaway folder. */
  dataDir: string;
  port?: number;
  flags?: Partial<ConsoleFlags>;
}

/** The secret travels by message, never as an argument. */
export type ToEngine =
  { type: 'start'; options: DesktopOptions; secret: string; restoreFirst: boolean } | { type: 'stop' };

export type FromEngine =
  | { type: 'ready'; link: string }
  | { type: 'failed'; failure: FailureReport }
  | { type: 'reunions'; count: number }
  | { type: 'transferring'; isTransferring: boolean }
  | { type: 'fault'; description: string };
