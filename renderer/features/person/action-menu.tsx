import { Menu } from '@mantine/core';
import {
  CalendarPlus,
  EyeOff,
  Flag,
  FlagOff,
  Handshake,
  Lock,
  LockOpen,
  type LucideIcon,
  Megaphone,
  Pencil,
  RotateCcw,
  Trash2,
} from 'lucide-react';
import { type ReactNode, use } from 'react';
import type { CaseNote, CaseRecord, HiddenReason, Provenance } from '../../../shared/case.ts';
import { useHasRole, useIsAuthor } from '../../api/session.ts';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { navigate } from '../../shell/location.ts';
import { actionMessages } from './action-messages.ts';
import { type ActionName, Ask } from './actions.tsx';

const ICONS: Record<ActionName, LucideIcon> = {
  vouch: Handshake,
  extend: CalendarPlus,
  restrict: Lock,
  liftRestriction: LockOpen,
  delete: Trash2,
  takeDown: EyeOff,
  restore: RotateCcw,
  retract: Trash2,
  flag: Flag,
  unflag: FlagOff,
  releaseDeath: Megaphone,
};
const REMOVALS: ActionName[] = ['delete', 'takeDown', 'retract'];

export interface Choice {
  key: ActionName | 'edit';
  label: string;
  icon: LucideIcon;
  choose(): void;
}

function useChoices(): (id: string, allowed: Partial<Record<ActionName, boolean>>) => Choice[] {
  const t = useMessages(actionMessages);
  const ask = use(Ask);
  return (id, allowed) =>
    (Object.keys(allowed) as ActionName[])
      .filter((action) => allowed[action])
      .map((action) => ({ key: action, label: t(action), icon: ICONS[action], choose: () => ask({ action, id }) }));
}

function useMayVouch({ trust, origin }: Provenance): boolean {
  return useHasRole('caseworker') && trust === 'unauthenticated' && origin !== 'staff';
}

/** Edit is offered to everyone: those who may not are told why. The engine checks every right again. */
export function useRecordChoices(record: CaseRecord): Choice[] {
  const word = useMessages(common);
  const ask = use(Ask);
  const choicesOf = useChoices();
  const { person, provenance, hidden, restrictions } = record;
  const id = person.person_record_id;
  const isAuthor = useIsAuthor()(provenance);
  const isCoordinator = useHasRole('coordinator');
  const mayVouch = useMayVouch(provenance);
  const mayExtend = (useHasRole('caseworker') || isAuthor) && provenance.trust !== 'clone';
  if (hidden) {
    const mayRestore: Partial<Record<HiddenReason, boolean>> = {
      deleted: isAuthor,
      'taken-down': isCoordinator,
      expired: mayExtend,
    };
    return choicesOf(id, { restore: mayRestore[hidden.reason] });
  }
  const edit = (): void =>
    isAuthor ? navigate(`/edit?${new URLSearchParams({ id })}`) : ask({ action: 'explain', record });
  return [
    { key: 'edit', label: word('edit'), icon: Pencil, choose: edit },
    ...choicesOf(id, {
      vouch: mayVouch,
      extend: mayExtend,
      restrict: restrictions.length === 0,
      liftRestriction: restrictions.length > 0 && isCoordinator,
      delete: isAuthor,
      takeDown: isCoordinator,
    }),
  ];
}

export function useNoteChoices({ note, provenance, flag, deathPending }: CaseNote): Choice[] {
  const word = useMessages(common);
  const ask = use(Ask);
  const isAuthor = useIsAuthor()(provenance);
  const isCoordinator = useHasRole('coordinator');
  const others = useChoices()(note.note_record_id, {
    vouch: useMayVouch(provenance) && !flag,
    releaseDeath: deathPending && isCoordinator && !flag,
    flag: !flag && isCoordinator,
    unflag: !!flag && isCoordinator,
    retract: isAuthor,
  });
  const edit: Choice = {
    key: 'edit',
    label: word('edit'),
    icon: Pencil,
    choose: () => ask({ action: 'editNote', note }),
  };
  return isAuthor && !flag ? [edit, ...others] : others;
}

export function ActionMenu({ choices, children }: { choices: Choice[]; children: ReactNode }): ReactNode {
  if (choices.length === 0) return null;
  return (
    <Menu position="bottom-end" shadow="md" withInitialFocusPlaceholder={false}>
      <Menu.Target>{children}</Menu.Target>
      <Menu.Dropdown>
        {choices.map(({ key, label, icon: Icon, choose }) => (
          <Menu.Item
            key={key}
            leftSection={<Icon size={16} />}
            c={REMOVALS.includes(key as ActionName) ? 'red' : undefined}
            onClick={choose}
          >
            {label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
