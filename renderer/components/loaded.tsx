import { Center, Loader } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Failure } from '../../shared/failure.ts';
import { common } from '../i18n/common-messages.ts';
import { useMessages } from '../i18n/translate.ts';
import { FailureAlert } from './failure-alert.tsx';

/** The banner and the gate already tell of these, and what is on screen, perhaps a half-filled form, should stay. */
const PASSING_FAILURES = new Set(['engine-lost', 'not-signed-in', 'wrong-secret']);

export function Loading(): ReactNode {
  const t = useMessages(common);
  return (
    <Center p="xl" role="status" aria-label={t('loading')}>
      <Loader size="sm" />
    </Center>
  );
}

/** A query's three faces: a spinner, the failure with a way to try again, or `children` with the answer. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>;
  children(data: Data): ReactNode;
}): ReactNode {
  if (query.isPending) return <Loading />;
  const isPassing = query.isRefetchError && query.error instanceof Failure && PASSING_FAILURES.has(query.error.code);
  if (query.isError && !isPassing) return <FailureAlert error={query.error} onRetry={query.refetch} />;
  return children(query.data as Data);
}
