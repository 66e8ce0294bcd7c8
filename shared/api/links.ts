import { z } from 'zod';
import { MINUTE } from '../time.ts';
import { call, defineApi, defineEvent, type FailureReport } from './contract.ts';

/** Two clocks further apart than this are reported. */
export const CLOCK_TOLERANCE_MS = 5 * MINUTE;

/** `syncing` lasts until the first exchange is over. `refused` needs someone to act; `offline` mends itself. */
export type LinkState = 'connecting' | 'syncing' | 'connected' | 'offline' | 'refused';

/** What the data folder knows of a link to a server. */
export interface ServerSummary {
  fingerprint: string;
  name: string;
  url: string;
  textOnly: boolean;
  lastContact: number | null;
  /** Entries that the server does not have yet. */
  waiting: number;
  /** Batches that the server would not take. */
  refused: number;
  bytesSent: number;
  bytesReceived: number;
  /** The server's clock minus ours. */
  clockOffsetMs: number;
}

export interface LinkSummary extends ServerSummary {
  state: LinkState;
  /** Entries that the server says are still to come. */
  incoming: number;
  problem?: FailureReport;
}

export interface CentreSummary {
  fingerprint: string;
  name: string;
  revoked: boolean;
  lastHeard: number | null;
}

export interface Delivery {
  fingerprint: string;
  server: string;
  /** The server has the person's records, their notes and every decision about them. */
  complete: boolean;
}

const server = z.object({ fingerprint: z.string() });

export const linksApi = defineApi('links', {
  list: call('volunteer', z.void()).returns<LinkSummary[]>(),
  centres: call('volunteer', z.void()).returns<{ centres: CentreSummary[]; missingPhotos: number }>(),
  delivery: call('volunteer', z.object({ personId: z.string() })).returns<Delivery[]>(),
  retry: call('volunteer', z.void()).returns(),
  join: call('coordinator', z.object({ invitation: z.string() })).returns<{ name: string }>(),
  setTextOnly: call('coordinator', server.extend({ textOnly: z.boolean() })).returns(),
  forget: call('coordinator', server).returns(),
});

export const linksChanged = defineEvent('links.changed', 'volunteer');
