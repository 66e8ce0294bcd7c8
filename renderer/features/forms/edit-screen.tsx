import { Button, Paper } from '@mantine/core';
import { PencilOff } from 'lucide-react';
import { type FormEvent, type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { personApi, personFieldsSchema } from '../../../shared/api/person.ts';
import type { CaseRecord } from '../../../shared/case.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { useIsAuthor } from '../../api/session.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { Page } from '../../components/page.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { navigate, personPath, useQueryParameter } from '../../shell/location.ts';
import { Field, type Form, type FormValues, faultsOf, focusFirstFault } from './fields.tsx';
import { messages } from './messages.ts';
import { HomeSection, WhoSection } from './person-fields.tsx';
import { PersonForm } from './person-form.tsx';

function valuesOf({ person, remarks }: CaseRecord): FormValues {
  const given_name = person.given_name ?? (person.family_name ? undefined : person.full_name);
  return { ...person, given_name, alternate_names: person.alternate_names?.replaceAll('\n', '; '), remarks };
}

function EditForm({ record }: { record: CaseRecord }): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const id = record.person.person_record_id;
  const [changes, setChanges] = useState<FormValues>({});
  const [wasSubmitted, setWasSubmitted] = useState(false);
  const edit = useAction(personApi.edit, {
    inlineError: true,
    onSuccess() {
      notifyDone(word('saved'));
      navigate(personPath(id), { replace: true });
    },
  });
  const values = { ...valuesOf(record), ...changes };
  const person = personFieldsSchema.safeParse(values);
  const form: Form = {
    values,
    faults: wasSubmitted ? faultsOf(person) : {},
    change: (part) => setChanges((earlier) => ({ ...earlier, ...part })),
  };

  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    setWasSubmitted(true);
    if (!person.success) focusFirstFault(event.currentTarget);
    else if (!edit.isPending) edit.mutate({ id, person: person.data, remarks: values.remarks });
  }

  const buttons = (
    <>
      <Button component={Link} href={personPath(id)} variant="default">
        {word('cancel')}
      </Button>
      <Button type="submit" loading={edit.isPending} px="xl">
        {t('save')}
      </Button>
    </>
  );
  const side = (
    <Paper withBorder p="md">
      <Field form={form} field="remarks" description={t('remarksHint')} rows={3} />
    </Paper>
  );
  return (
    <Page title={t('editTitle', { name: record.person.full_name || word('noName') })} description={t('editHelp')}>
      <PersonForm form={form} editing={id} onSubmit={submit} error={edit.error} side={side} buttons={buttons}>
        <WhoSection form={form} />
        <HomeSection form={form} />
      </PersonForm>
    </Page>
  );
}

export function EditScreen(): ReactNode {
  const t = useMessages(messages);
  const isAuthor = useIsAuthor();
  const id = useQueryParameter('id') ?? '';
  return (
    <Loaded query={useCall(personApi.get, { id })}>
      {(found) => {
        const record = found?.records.find(({ person }) => person.person_record_id === id);
        if (record && isAuthor(record.provenance)) return <EditForm key={id} record={record} />;
        return (
          <EmptyState icon={PencilOff} title={t('notEditable')} headingLevel={1}>
            <Button component={Link} href={personPath(id)}>
              {t('toPerson')}
            </Button>
          </EmptyState>
        );
      }}
    </Loaded>
  );
}
