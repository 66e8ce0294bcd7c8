import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { appApi } from '../../shared/api/app.ts';
import { useCall } from '../api/hooks.ts';
import { useFormat } from '../i18n/format.ts';
import { useMessages, usePhrase } from '../i18n/translate.ts';
import icon from '../icon.svg';
import { NAV_GROUPS, type NavItem } from './feature.ts';
import { messages } from './messages.ts';
import classes from './shell.module.css';
import { useNavItems } from './slot.tsx';

const LARGEST_BADGE = 999;

function CountBadge({ useCount }: { useCount(): number | undefined }): ReactNode {
  const format = useFormat();
  const count = useCount();
  if (!count) return null;
  return (
    <span className={classes.count}>
      {count > LARGEST_BADGE ? `${format.number(LARGEST_BADGE)}+` : format.number(count)}
    </span>
  );
}

function NavEntry({ item }: { item: NavItem }): ReactNode {
  const say = usePhrase();
  const [location] = useLocation();
  const isCurrent = [item.path, ...(item.alsoAt ?? [])].some(
    (path) => location === path || location.startsWith(`${path}/`),
  );
  return (
    <Link href={item.path} className={classes.navLink} aria-current={isCurrent ? 'page' : undefined}>
      <item.icon size={17} />
      <span className={classes.navLabel}>{say(item.label)}</span>
      {item.useCount && <CountBadge useCount={item.useCount} />}
    </Link>
  );
}

export function Sidebar(): ReactNode {
  const t = useMessages(messages);
  const items = useNavItems();
  const centreName = useCall(appApi.info, undefined).data?.centreName;
  const groups = NAV_GROUPS.map((group) => ({ group, members: items.filter((item) => item.group === group) }));
  return (
    <nav className={`${classes.sidebar} no-print`} aria-label={t('navigation')}>
      <div className={classes.brand}>
        <img src={icon} alt="" width={32} height={32} />
        <div className={classes.navLabel}>
          <Text fw={700} lh={1.2}>
            People Finder
          </Text>
          <Text size="xs" c="dimmed" truncate title={centreName}>
            <bdi>{centreName}</bdi>
          </Text>
        </div>
      </div>
      {groups
        .filter(({ members }) => members.length > 0)
        .map(({ group, members }) => (
          <div key={group}>
            {group !== 'main' && <div className={classes.navGroup}>{t(group)}</div>}
            {members.map((item) => (
              <NavEntry key={item.path} item={item} />
            ))}
          </div>
        ))}
    </nav>
  );
}
