import { Kbd, Modal, Table } from '@mantine/core';
import { type HotkeyItem, useDisclosure, useHotkeys } from '@mantine/hooks';
import { Keyboard } from 'lucide-react';
import type { ReactNode } from 'react';
import { StatusBarButton } from '../components/status-bar-button.tsx';
import { useMessages } from '../i18n/translate.ts';
import { navigate } from './location.ts';
import { messages } from './messages.ts';

const MOD = /Mac/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

const LISTED = [
  ['keySearch', [MOD, 'K']],
  ['keyRegister', ['Alt', 'N']],
  ['keyOverview', ['Alt', 'O']],
  ['keySave', [MOD, 'Enter']],
  ['keyList', ['↑', '↓', 'Enter']],
  ['keyClose', ['Esc']],
  ['keyLock', [MOD, 'L']],
  ['shortcuts', ['F1']],
] as const;

function search(): void {
  navigate('/people');
  document.querySelector<HTMLInputElement>('main input[type=search]')?.select();
}

export function Shortcuts(): ReactNode {
  const t = useMessages(messages);
  const [opened, { open, close }] = useDisclosure();
  // By position, so that they work on an Arabic keyboard; and not on a Mac's Option key while typing, where it makes ñ and ø.
  const physical = { usePhysicalKeys: true };
  const jumps: HotkeyItem[] = [
    ['alt+KeyN', () => navigate('/register'), physical],
    ['alt+KeyO', () => navigate('/'), physical],
  ];
  useHotkeys(
    [
      ['mod+KeyK', search, physical],
      ['F1', open],
    ],
    [],
  );
  useHotkeys(jumps, MOD === '⌘' ? undefined : []);
  return (
    <>
      <StatusBarButton icon={Keyboard} onClick={open}>
        {t('shortcuts')}
      </StatusBarButton>
      <Modal opened={opened} onClose={close} title={t('shortcuts')}>
        <Table>
          <Table.Tbody>
            {LISTED.map(([action, keys]) => (
              <Table.Tr key={action}>
                <Table.Td>{t(action)}</Table.Td>
                <Table.Td ta="end">
                  <bdi dir="ltr">
                    {keys.map((key) => (
                      <Kbd key={key} mx={2}>
                        {key}
                      </Kbd>
                    ))}
                  </bdi>
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Modal>
    </>
  );
}
