import {
  Button,
  Code,
  Group,
  type MantineColorScheme,
  NumberInput,
  Radio,
  Stack,
  Text,
  TextInput,
  useMantineColorScheme,
} from '@mantine/core';
import { type FormEvent, type ReactNode, useState } from 'react';
import { type CentreSettings, centreSettingsSchema, settingsApi } from '../../../shared/api/settings.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { Page, Section } from '../../components/page.tsx';
import { LANGUAGE_NAMES, LANGUAGES, type Language } from '../../i18n/catalogue.ts';
import { common } from '../../i18n/common-messages.ts';
import { setLanguage, useLanguage } from '../../i18n/language.ts';
import { useMessages } from '../../i18n/translate.ts';
import { Slot } from '../../shell/slot.tsx';
import { messages } from './messages.ts';

const THEMES = ['auto', 'light', 'dark'] as const;

function Display(): ReactNode {
  const t = useMessages(messages);
  const { colorScheme, setColorScheme } = useMantineColorScheme();
  return (
    <Section title={t('display')} description={t('displayHelp')}>
      <Radio.Group
        label={t('language')}
        description={t('machineMade')}
        value={useLanguage()}
        onChange={(language) => setLanguage(language as Language)}
      >
        <Group mt="xs" gap="xl">
          {LANGUAGES.map((language) => (
            <Radio key={language} value={language} label={<span lang={language}>{LANGUAGE_NAMES[language]}</span>} />
          ))}
        </Group>
      </Radio.Group>
      <Radio.Group
        label={t('theme')}
        value={colorScheme}
        onChange={(scheme) => setColorScheme(scheme as MantineColorScheme)}
      >
        <Group mt="xs" gap="xl">
          {THEMES.map((scheme) => (
            <Radio key={scheme} value={scheme} label={t(scheme)} />
          ))}
        </Group>
      </Radio.Group>
    </Section>
  );
}

function CentreForm({ saved }: { saved: CentreSettings }): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const readOnly = !useHasRole('coordinator');
  const [changes, setChanges] = useState<Partial<CentreSettings>>({});
  const save = useAction(settingsApi.save, { inlineError: true, onSuccess: () => notifyDone(word('saved')) });
  const draft = { ...saved, ...changes };
  const checked = centreSettingsSchema.safeParse(draft);
  const isFaulty = (field: keyof CentreSettings): boolean =>
    checked.error?.issues.some(({ path }) => path[0] === field) ?? false;
  const change = (part: Partial<CentreSettings>): void => setChanges({ ...changes, ...part });
  function submit(event: FormEvent): void {
    event.preventDefault();
    if (checked.success) save.mutate(checked.data);
  }
  return (
    <Section title={t('centre')} description={readOnly && t('coordinatorsOnly')}>
      <Stack component="form" onSubmit={submit} gap="sm">
        <TextInput
          label={t('centreName')}
          description={t('centreNameHelp')}
          readOnly={readOnly}
          maxLength={200}
          value={draft.centreName}
          error={isFaulty('centreName') && t('nameNeeded')}
          onChange={(event) => change({ centreName: event.target.value })}
        />
        <NumberInput
          label={t('retention')}
          description={t('retentionHelp')}
          readOnly={readOnly}
          allowDecimal={false}
          allowNegative={false}
          hideControls
          styles={{ wrapper: { width: 120 } }}
          value={draft.retentionDays || ''}
          error={isFaulty('retentionDays') && t('retentionRange')}
          onChange={(days) => change({ retentionDays: Number(days) })}
        />
        <TextInput
          label={t('domain')}
          description={t('domainHelp')}
          readOnly={readOnly}
          value={draft.domain}
          error={isFaulty('domain') && t('domainShape')}
          onChange={(event) => change({ domain: event.target.value.trim() })}
        />
        <FailureAlert error={save.error} />
        {!readOnly && (
          <Button
            type="submit"
            w="fit-content"
            loading={save.isPending}
            disabled={JSON.stringify(draft) === JSON.stringify(saved)}
          >
            {word('save')}
          </Button>
        )}
      </Stack>
    </Section>
  );
}

export function SettingsScreen(): ReactNode {
  const t = useMessages(messages);
  const settings = useCall(settingsApi.read, undefined);
  return (
    <Page title={t('title')} narrow>
      <Display />
      <Loaded query={settings}>{(saved) => <CentreForm saved={saved} />}</Loaded>
      <Slot name="settings" props={{}} />
      {settings.data && (
        <Section title={t('about')}>
          <Text size="sm">
            {t('version')} <Code>{settings.data.version}</Code>
          </Text>
          <Text size="sm">
            {t('dataDir')}{' '}
            <Code dir="ltr" style={{ overflowWrap: 'anywhere' }}>
              {settings.data.dataDir}
            </Code>
          </Text>
        </Section>
      )}
    </Page>
  );
}
