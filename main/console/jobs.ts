import { randomUUID } from 'node:crypto';
import type { Job, JobState } from '../../shared/api/jobs.ts';
import { Failure } from '../../shared/failure.ts';
import type { Signer } from '../trust/keys.ts';
import { toFailureReport } from './failures.ts';
import type { JobControl } from './host.ts';

/** Finished jobs are kept so that someone who locked the screen still gets their report. */
const MAX_FINISHED_JOBS = 50;

interface TrackedJob {
  owner: string;
  status: JobState;
  abort: AbortController;
  ended?: Promise<void>;
}

export class Jobs {
  readonly #jobs = new Map<string, TrackedJob>();
  readonly #reportError: (error: unknown) => void;

  constructor(reportError: (error: unknown) => void) {
    this.#reportError = reportError;
  }

  start<Result>(owner: Signer, work: (control: JobControl) => Promise<Result>): Job<Result> {
    this.#forgetOldest();
    const jobId = randomUUID();
    const job: TrackedJob = {
      owner: owner.fingerprint,
      status: { state: 'running', progress: { done: 0 } },
      abort: new AbortController(),
    };
    this.#jobs.set(jobId, job);
    job.ended = this.#run(job, work);
    return { jobId };
  }

  get isAnyRunning(): boolean {
    return this.#jobs.values().some(({ status }) => status.state === 'running');
  }

  stateOf(jobId: string, asker: Signer): JobState {
    return this.#owned(jobId, asker).status;
  }

  cancel(jobId: string, asker: Signer): void {
    this.#owned(jobId, asker).abort.abort();
  }

  async cancelAll(): Promise<void> {
    const jobs = [...this.#jobs.values()];
    for (const job of jobs) job.abort.abort();
    await Promise.all(jobs.map((job) => job.ended));
  }

  async #run(job: TrackedJob, work: (control: JobControl) => Promise<unknown>): Promise<void> {
    const { signal } = job.abort;
    try {
      const result = await work({
        signal,
        report: (progress) => {
          if (job.status.state === 'running') job.status = { state: 'running', progress };
        },
      });
      job.status = { state: 'done', result };
    } catch (error) {
      job.status = signal.aborted
        ? { state: 'cancelled' }
        : { state: 'failed', failure: toFailureReport(error, this.#reportError) };
    }
  }

  #owned(jobId: string, asker: Signer): TrackedJob {
    const job = this.#jobs.get(jobId);
    if (job?.owner !== asker.fingerprint)
      throw new Failure('unknown-job', 'This task is no longer known. Start it again.');
    return job;
  }

  #forgetOldest(): void {
    const finished = [...this.#jobs].filter(([, job]) => job.status.state !== 'running');
    for (const [jobId] of finished.slice(0, -MAX_FINISHED_JOBS)) this.#jobs.delete(jobId);
  }
}
