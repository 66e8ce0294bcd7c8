import { Group, Stack, Text, Title } from '@mantine/core';
import { Check, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PairDecision } from '../../../shared/api/duplicates.ts';
import { isDoubt, type Reason } from '../../../shared/duplicates.ts';
import { useMessages } from '../../i18n/translate.ts';
import { DecidedBy } from './decided-by.tsx';
import { messages } from './messages.ts';
import { reasonMessages } from './reason-messages.ts';

export function EvidencePart({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Stack gap={4}>
      <Title order={3} fz="xs" c="dimmed">
        {title}
      </Title>
      {children}
    </Stack>
  );
}

/** Doubts come first, since they are what a tired reviewer must not miss. */
export function Reasons({ reasons }: { reasons: Reason[] }): ReactNode {
  const t = useMessages(messages);
  const say = useMessages(reasonMessages);
  const parts = [
    { title: t('doubting'), listed: reasons.filter(isDoubt), Icon: TriangleAlert, color: 'orange' },
    { title: t('supporting'), listed: reasons.filter((reason) => !isDoubt(reason)), Icon: Check, color: 'green' },
  ];
  return parts
    .filter(({ listed }) => listed.length > 0)
    .map(({ title, listed, Icon, color }) => (
      <EvidencePart key={title} title={title}>
        {listed.map((reason) => (
          <Group key={reason} gap={6} wrap="nowrap" align="flex-start">
            <Icon size={15} color={`var(--mantine-color-${color}-text)`} style={{ marginTop: 2 }} />
            <Text size="sm" lh={1.3}>
              {say(reason)}
            </Text>
          </Group>
        ))}
      </EvidencePart>
    ));
}

export function EarlierDecisions({ decisions }: { decisions: PairDecision[] }): ReactNode {
  const t = useMessages(messages);
  if (decisions.length === 0) return null;
  return (
    <EvidencePart title={t('earlier')}>
      {decisions.map((decision) => (
        <div key={decision.entry}>
          <Text size="sm" fw={600}>
            {t(decision.verdict)}
          </Text>
          <DecidedBy decision={decision} />
        </div>
      ))}
    </EvidencePart>
  );
}
