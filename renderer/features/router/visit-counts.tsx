import { Group, SimpleGrid, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { VisitReport } from '../../../shared/router-visit.ts';
import { Section } from '../../components/page.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { countMessages } from './count-messages.ts';

type Label = keyof typeof countMessages.en;
type Counts = Partial<Record<Label, number>>;

interface CountsProps {
  title: Label;
  always: Counts;
  /** Shown only while above zero. */
  rarely: Counts;
  footnote?: Label;
}

function CountCard({ title, always, rarely, footnote }: CountsProps): ReactNode {
  const t = useMessages(countMessages);
  const format = useFormat();
  const rows = [...Object.entries(always), ...Object.entries(rarely).filter(([, count]) => count > 0)];
  return (
    <Section title={t(title)}>
      <Stack component="dl" gap={6} m={0}>
        {rows.map(([label, count]) => (
          <Group key={label} justify="space-between" wrap="nowrap" align="baseline">
            <Text component="dt" size="sm">
              {t(label as Label)}
            </Text>
            <Text component="dd" m={0} fz="lg" fw={650} c={count > 0 ? undefined : 'dimmed'}>
              {format.number(count)}
            </Text>
          </Group>
        ))}
      </Stack>
      {footnote && (
        <Text size="xs" c="dimmed">
          {t(footnote)}
        </Text>
      )}
    </Section>
  );
}

export function VisitCounts({ visit: { received, handedOver, left, heldBack } }: { visit: VisitReport }): ReactNode {
  const { persons, notes, batches, refused, turnedAway } = received;
  const isHoldingPeople = heldBack.news + heldBack.sought + heldBack.others > 0;
  return (
    <SimpleGrid minColWidth="15rem" autoFlow="auto-fit">
      <CountCard title="cameIn" always={{ persons, notes }} rarely={{ batches, refused, turnedAway }} />
      <CountCard
        title="wentOut"
        always={{ news: handedOver.news, sought: handedOver.sought }}
        rarely={{ others: handedOver.others, parcels: handedOver.parcels, carried: handedOver.carried }}
        footnote="confirmed"
      />
      <CountCard
        title="left"
        always={left}
        rarely={{
          heldNews: heldBack.news,
          heldSought: heldBack.sought,
          heldOthers: heldBack.others,
          heldBatches: heldBack.batches,
        }}
        footnote={heldBack.batches > 0 ? 'heldBatchesHelp' : isHoldingPeople ? 'heldHelp' : undefined}
      />
    </SimpleGrid>
  );
}
