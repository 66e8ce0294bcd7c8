import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { domainOf } from '../../../pfif/values.ts';
import type { Provenance } from '../../../shared/case.ts';
import { TrustBadge } from '../../components/trust-badge.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

const BY_ORIGIN = { staff: 'signedBy', phone: 'fromPhone', public: 'fromPublic', import: 'importedBy' } as const;

interface ProvenanceProps {
  provenance: Provenance;
  id: string;
  sourceName?: string;
}

/** How far a record or note can be trusted, and on whose word. */
export function ProvenanceLine({
  provenance: { trust, origin, signature },
  id,
  sourceName,
}: ProvenanceProps): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const story = signature && [
    t(signature.revoked && origin === 'staff' ? 'revoked' : BY_ORIGIN[origin], {
      ...signature.by,
      source: sourceName ?? (id.includes('/list.') ? t('aList') : domainOf(id)),
    }),
    signature.vouch && t('vouchedBy', { ...signature.vouch.by }),
  ];
  return (
    <Group gap={6} style={{ rowGap: 2 }}>
      <TrustBadge trust={trust} />
      <Text size="xs" c="dimmed">
        {story && format.facts(story)}
      </Text>
    </Group>
  );
}
