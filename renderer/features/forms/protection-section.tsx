import { Checkbox, Group, Radio, Stack, Text } from '@mantine/core';
import { Eye, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Protection, protectionSchema, restrictionsOf } from '../../../shared/api/person.ts';
import { Section } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

interface ProtectionProps {
  protection: Partial<Protection>;
  isFaulty: boolean;
  onChange(protection: Partial<Protection>): void;
}

export function ProtectionSection({ protection, isFaulty, onChange }: ProtectionProps): ReactNode {
  const t = useMessages(messages);
  const isRestricted = restrictionsOf(protection).length > 0;
  const tick = (name: 'childAlone' | 'listChild' | 'atRisk', indent?: string): ReactNode => (
    <Checkbox
      label={t(name)}
      ms={indent}
      checked={protection[name] ?? false}
      onChange={({ target }) => onChange({ ...protection, listChild: false, [name]: target.checked })}
    />
  );
  return (
    <Section title={t('protection')}>
      <Radio.Group
        label={t('consent')}
        withAsterisk
        value={protection.consent ?? null}
        error={isFaulty && t('needStatus')}
        onChange={(consent) => onChange({ ...protection, consent: consent as Protection['consent'] })}
      >
        <Stack gap="xs" my={6} data-faulty={isFaulty || undefined}>
          {protectionSchema.shape.consent.options.map((answer) => (
            <Radio key={answer} value={answer} label={t(answer)} />
          ))}
        </Stack>
      </Radio.Group>
      <Stack gap="xs">
        {tick('atRisk')}
        {tick('childAlone')}
        {protection.childAlone && tick('listChild', 'xl')}
      </Stack>
      <div role="status">
        {(isRestricted || protection.consent) && (
          <Group
            gap="xs"
            wrap="nowrap"
            p="xs"
            bdrs="md"
            c={isRestricted ? 'red' : 'gray'}
            bg={`var(--mantine-color-${isRestricted ? 'red' : 'gray'}-light)`}
          >
            {isRestricted ? <Lock size={18} /> : <Eye size={18} />}
            <Text size="sm">{t(isRestricted ? 'willRestrict' : 'willList')}</Text>
          </Group>
        )}
      </div>
    </Section>
  );
}
