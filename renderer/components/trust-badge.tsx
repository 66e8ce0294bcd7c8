import { Badge } from '@mantine/core';
import { BadgeCheck, Copy, Handshake, Lock, type LucideIcon, ShieldQuestionMark } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TrustLevel } from '../../shared/case.ts';
import { common, trustMessages } from '../i18n/common-messages.ts';
import { useMessages } from '../i18n/translate.ts';

const TRUST_LOOKS: Record<TrustLevel, { color: string; icon: LucideIcon }> = {
  signed: { color: 'teal', icon: BadgeCheck },
  vouched: { color: 'teal', icon: Handshake },
  unauthenticated: { color: 'yellow', icon: ShieldQuestionMark },
  clone: { color: 'gray', icon: Copy },
};

export function TrustBadge({ trust }: { trust: TrustLevel }): ReactNode {
  const t = useMessages(trustMessages);
  const { color, icon: Icon } = TRUST_LOOKS[trust];
  return (
    <Badge color={color} leftSection={<Icon size={13} />} flex="none">
      {t(trust)}
    </Badge>
  );
}

export function RestrictedBadge(): ReactNode {
  const t = useMessages(common);
  return (
    <Badge color="red" leftSection={<Lock size={13} />} flex="none">
      {t('restricted')}
    </Badge>
  );
}
