import {
  keepPreviousData,
  type UseMutationResult,
  type UseQueryResult,
  useMutation,
  useQuery,
} from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import type { Endpoint, InputOf, OutputOf, PushedEvent } from '../../shared/api/contract.ts';
import { type Job, type JobState, jobsApi } from '../../shared/api/jobs.ts';
import { Failure } from '../../shared/failure.ts';
import { notifyFailure } from '../components/notify.tsx';
import { callApi, fetchFile } from './client.ts';
import { listen } from './events.ts';
import { refreshLiveQueries, refreshQueries } from './query-client.ts';
import { useHasRole, useIsSignedIn } from './session.ts';

const JOB_POLL_MS = 300;
const MISSING_FILE_RETRY_MS = 20_000;

export interface ReadOptions {
  enabled?: boolean;
  /** Asks again whenever records change. On unless switched off. */
  live?: boolean;
  /** Also asks again on this event. */
  refreshOn?: PushedEvent;
  refreshEveryMs?: number;
  /** Keeps showing the last answer while the one for a new input loads. */
  keepPrevious?: boolean;
}

function useMayCall({ access }: Endpoint): boolean {
  const isSignedIn = useIsSignedIn();
  const isSenior = useHasRole(access === 'anyone' ? 'volunteer' : access);
  return access === 'anyone' || (isSignedIn && isSenior);
}

/** Reads from the engine. Stays pending, without asking, while the call is above the user's role. */
export function useCall<E extends Endpoint<'call'>>(
  endpoint: E,
  input: InputOf<E>,
  options: ReadOptions = {},
): UseQueryResult<OutputOf<E>> {
  const { enabled = true, live = true, refreshOn, refreshEveryMs, keepPrevious } = options;
  useEffect(() => {
    if (refreshOn) return listen(refreshOn, () => void refreshQueries({ queryKey: [endpoint.name] }, 'event'));
  }, [refreshOn, endpoint]);
  const query = useQuery({
    queryKey: [endpoint.name, input],
    // react-query refuses undefined as data, so the answer travels boxed.
    queryFn: async ({ signal }) => ({ output: await callApi(endpoint, input, { signal }) }),
    select: unbox<OutputOf<E>>,
    enabled: useMayCall(endpoint) && enabled,
    meta: { live, access: endpoint.access },
    refetchInterval: refreshEveryMs,
    placeholderData: keepPrevious ? keepPreviousData : undefined,
  });
  return query;
}

function unbox<Output>(box: { output: Output }): Output {
  return box.output;
}

export interface ActionOptions<E extends Endpoint> {
  onSuccess?(output: OutputOf<E>, input: InputOf<E>): void;
  /** Leaves it to the screen to show `error`, instead of raising a notification. */
  inlineError?: boolean;
}

/** Changes something, then refreshes whatever is on screen. */
export function useAction<E extends Endpoint<'call'>>(
  endpoint: E,
  options: ActionOptions<E> = {},
): UseMutationResult<OutputOf<E>, Error, InputOf<E>> {
  return useMutation({
    mutationFn: (input: InputOf<E>) => callApi(endpoint, input),
    onSuccess: (output, input) => {
      void refreshLiveQueries('own-change');
      options.onSuccess?.(output, input);
    },
    onError: options.inlineError ? undefined : (error) => notifyFailure(error),
  });
}

export interface FollowedJob<Result> {
  /** Absent while there is no job. */
  status: JobState<Result> | undefined;
  cancel(): void;
}

export function useJob<Result>(job: Job<Result> | undefined, onDone?: (result: Result) => void): FollowedJob<Result> {
  const jobId = job?.jobId ?? '';
  const { data, error } = useQuery({
    queryKey: [jobsApi.state.name, jobId],
    queryFn: () => callApi(jobsApi.state, { jobId }) as Promise<JobState<Result>>,
    enabled: useIsSignedIn() && job !== undefined,
    refetchInterval: ({ state }) =>
      (state.data?.state ?? 'running') === 'running' && !isUnknownJob(state.error) ? JOB_POLL_MS : false,
    refetchIntervalInBackground: true,
  });
  const [announced, setAnnounced] = useState('');
  const announce = useEffectEvent((result: Result) => {
    setAnnounced(jobId);
    void refreshLiveQueries('own-change');
    onDone?.(result);
  });
  useEffect(() => {
    if (data?.state === 'done' && announced !== jobId) announce(data.result);
  }, [data, announced, jobId]);

  const running = data === undefined || data.state === 'running';
  const status: JobState<Result> =
    running && isUnknownJob(error)
      ? { state: 'failed', failure: error }
      : (data ?? { state: 'running', progress: { done: 0 } });
  return { status: job && status, cancel: () => void callApi(jobsApi.cancel, { jobId }).catch(notifyFailure) };
}

function isUnknownJob(error: unknown): error is Failure {
  return error instanceof Failure && error.code === 'unknown-job';
}

/** An address for `<img src>`, from a guarded file whose content never changes. Absent while it loads, or if it fails. */
export function useFileUrl(path: string | undefined): string | undefined {
  const { data } = useQuery({
    queryKey: ['files', path],
    queryFn: ({ signal }) => fetchFile(path ?? '', signal),
    enabled: useIsSignedIn() && path !== undefined,
    staleTime: Number.POSITIVE_INFINITY,
    // A photo may arrive long after its record.
    refetchInterval: ({ state }) => state.status === 'error' && MISSING_FILE_RETRY_MS,
  });
  return useObjectUrl(data);
}

export function useObjectUrl(blob: Blob | null | undefined): string | undefined {
  const [made, setMade] = useState<{ blob: Blob; url: string }>();
  useEffect(() => {
    if (!blob) return;
    const url = URL.createObjectURL(blob);
    setMade({ blob, url });
    return () => URL.revokeObjectURL(url);
  }, [blob]);
  // Never the previous input's picture, even for one frame.
  return made?.blob === blob ? made?.url : undefined;
}
