import { duplicatesApi, type QueueSummary, queueChanged } from '../../../shared/api/duplicates.ts';
import { useCall } from '../../api/hooks.ts';

export const REVIEW_PATH = '/duplicates';

/** Opens the review on these people, whether or not they are in the queue. */
export function reviewPath(ids: readonly string[]): string {
  return `${REVIEW_PATH}?${new URLSearchParams(ids.map((id) => ['id', id]))}`;
}

export function useQueueSummary(): QueueSummary | undefined {
  return useCall(duplicatesApi.summary, undefined, { refreshOn: queueChanged }).data;
}
