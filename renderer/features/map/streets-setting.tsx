import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { mapApi } from '../../../shared/api/map.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { Section } from '../../components/page.tsx';
import { PathSetting } from '../../components/path-setting.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export function StreetsSetting(): ReactNode {
  const t = useMessages(messages);
  const streets = useCall(mapApi.streets, undefined).data;
  const choose = useAction(mapApi.setStreets, { inlineError: true });
  return (
    <Section title={t('streets')} description={t('streetsHelp')}>
      <PathSetting
        label={t('streetsFile')}
        kind="file"
        path={streets?.file ?? null}
        onChange={(file) => choose.mutateAsync({ file })}
      />
      {streets && !streets.tiles && (
        <Text size="sm" c="red">
          {t('streetsAbsent')}
        </Text>
      )}
    </Section>
  );
}
