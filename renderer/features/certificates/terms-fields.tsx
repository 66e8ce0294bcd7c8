import { Group, NativeSelect, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { DEFAULT_VALIDITY_DAYS } from '../../../shared/api/certificates.ts';
import { ROLES, type Role } from '../../../shared/roles.ts';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

const VALIDITY_CHOICES = [7, 30, 90, 180, DEFAULT_VALIDITY_DAYS, 730];

export function useTerms(initialRole: Role): { role: Role; days: number; fields: ReactNode } {
  const t = useMessages(messages);
  const word = useMessages(common);
  const [role, setRole] = useState(initialRole);
  const [days, setDays] = useState(DEFAULT_VALIDITY_DAYS);
  const fields = (
    <div>
      <Group grow>
        <NativeSelect
          label={t('role')}
          data={ROLES.map((value) => ({ value, label: word(value) }))}
          value={role}
          onChange={(event) => setRole(event.target.value as Role)}
        />
        <NativeSelect
          label={t('validFor')}
          data={VALIDITY_CHOICES.map((count) => ({ value: String(count), label: t('days', { count }) }))}
          value={String(days)}
          onChange={(event) => setDays(Number(event.target.value))}
        />
      </Group>
      <Text size="xs" c="dimmed" mt={4} aria-live="polite">
        {t(`${role}May`)}
      </Text>
    </div>
  );
  return { role, days, fields };
}
