import { z } from 'zod';
import { call, defineApi, type FailureReport } from './contract.ts';

/** What a call returns when its work goes on after the answer. */
export interface Job<Result = unknown> {
  jobId: string;
  /** Never set: it only carries the type of the result. */
  result?: Result;
}

export interface Progress {
  done: number;
  /** Absent while the size of the work is unknown. */
  total?: number;
  counts?: Record<string, number>;
}

export type JobState<Result = unknown> =
  | { state: 'running'; progress: Progress }
  | { state: 'done'; result: Result }
  | { state: 'cancelled' }
  | { state: 'failed'; failure: FailureReport };

const byId = z.object({ jobId: z.string().max(64) });

export const jobsApi = defineApi('jobs', {
  state: call('volunteer', byId).returns<JobState>(),
  cancel: call('volunteer', byId).returns(),
});
