import { Switch } from '@mantine/core';
import type { ReactNode } from 'react';
import { duplicatesApi } from '../../../shared/api/duplicates.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { Loaded } from '../../components/loaded.tsx';
import { Section } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export function AutoMergeSetting(): ReactNode {
  const t = useMessages(messages);
  const mayChange = useHasRole('coordinator');
  const setting = useCall(duplicatesApi.autoMerge, undefined);
  const save = useAction(duplicatesApi.setAutoMerge);
  return (
    <Section title={t('title')} description={t('autoMergeHelp')}>
      <Loaded query={setting}>
        {(isOn) => (
          <Switch label={t('autoMerge')} checked={isOn} disabled={!mayChange} onChange={() => save.mutate(!isOn)} />
        )}
      </Loaded>
    </Section>
  );
}
