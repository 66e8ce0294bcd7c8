import { Button, Modal } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { FileDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMessages } from '../../i18n/translate.ts';
import type { PeopleChoice } from '../../shell/slot-props.ts';
import { ExportForm } from './export-form.tsx';
import { messages } from './messages.ts';

export function ExportButton({ ids, filter, count }: PeopleChoice): ReactNode {
  const t = useMessages(messages);
  const [isOpen, { open, close }] = useDisclosure();
  return (
    <>
      <Button variant="default" leftSection={<FileDown size={16} />} disabled={count === 0} onClick={open}>
        {t('title')}
      </Button>
      <Modal opened={isOpen} onClose={close} title={t('exportSome', { count })} size={620}>
        <ExportForm people={ids ? { ids } : { filter }} onSaved={close} />
      </Modal>
    </>
  );
}
