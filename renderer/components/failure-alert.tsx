import { Alert, Button, Text } from '@mantine/core';
import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { common } from '../i18n/common-messages.ts';
import { describeFailure } from '../i18n/describe-failure.ts';
import { useLanguage } from '../i18n/language.ts';
import { useMessages } from '../i18n/translate.ts';

export function FailureText({ error }: { error: unknown }): ReactNode {
  const { text, detail } = describeFailure(error, useLanguage());
  return (
    <>
      {text}
      {detail && (
        <Text size="xs" lang="en" mt={4}>
          <bdi>{detail}</bdi>
        </Text>
      )}
    </>
  );
}

/** Shows nothing while there is no error, so it can stand in a form for good. */
export function FailureAlert({ error, onRetry }: { error: unknown; onRetry?(): void }): ReactNode {
  const t = useMessages(common);
  if (!error) return null;
  return (
    <Alert color="red" icon={<CircleAlert size={20} />} flex="none">
      <FailureText error={error} />
      {onRetry && (
        <Button variant="default" size="xs" mt="xs" display="block" onClick={() => onRetry()}>
          {t('retry')}
        </Button>
      )}
    </Alert>
  );
}
