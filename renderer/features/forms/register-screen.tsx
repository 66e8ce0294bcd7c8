import { Alert, Button, Group, Paper } from '@mantine/core';
import { History } from 'lucide-react';
import { type FormEvent, type ReactNode, useLayoutEffect, useState } from 'react';
import {
  fullNameOf,
  noteFieldsSchema,
  type Protection,
  personApi,
  personFieldsSchema,
  protectionSchema,
} from '../../../shared/api/person.ts';
import { useAction } from '../../api/hooks.ts';
import { keptForStaff, useHasRole } from '../../api/session.ts';
import { useWatched } from '../../api/watched.ts';
import { notifyDone, notifyFailure } from '../../components/notify.tsx';
import { Page, Section } from '../../components/page.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { navigate, personPath, useQueryParameter } from '../../shell/location.ts';
import { Field, type Form, type FormValues, faultsOf, focusFirstFault } from './fields.tsx';
import { messages } from './messages.ts';
import { isStatusAnswered, NewsFields, StatusChoice, withoutHiddenFields } from './note-fields.tsx';
import { HomeSection, WhoSection } from './person-fields.tsx';
import { PersonForm } from './person-form.tsx';
import { attachPhoto, PhotoPicker } from './photo-picker.tsx';
import { ProtectionSection } from './protection-section.tsx';

interface Draft {
  values: FormValues;
  protection: Partial<Protection>;
  photo: File | null;
  wasSubmitted: boolean;
}

const BLANK: Draft = { values: {}, protection: { childAlone: false, atRisk: false }, photo: null, wasSubmitted: false };

/** Outlives the screen, so that a look at a similar record costs nothing that was typed. */
const keptDraft = keptForStaff(BLANK);

function revise(part: Partial<Draft>): void {
  keptDraft.set({ ...keptDraft.get(), ...part });
}

/** Nothing that says how one person is carries over to the next. */
function sharedWithRelative(values: FormValues): FormValues {
  return Object.fromEntries(
    Object.entries(values).filter(([field]) => field === 'family_name' || field.startsWith('home_')),
  );
}

/** `?name=` comes from a search that found no one. It starts a new form, so that no one else's details go with the name. */
function useNameFromAddress(): boolean {
  const name = useQueryParameter('name');
  useLayoutEffect(() => {
    if (!name) return;
    const [given_name, ...rest] = name.trim().split(/\s+/);
    keptDraft.set({ ...BLANK, values: { given_name, family_name: rest.join(' ') } });
    navigate('/register', { replace: true });
  }, [name]);
  return Boolean(name);
}

export function RegisterScreen(): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const seesRestricted = useHasRole('caseworker');
  const [isFromSearch] = useState(useNameFromAddress());
  const draft = useWatched(keptDraft);
  const [draftOnArrival] = useState(draft);
  const [round, setRound] = useState(0);
  const register = useAction(personApi.register, { inlineError: true });

  const person = personFieldsSchema.safeParse(draft.values);
  const note = noteFieldsSchema.safeParse(withoutHiddenFields(draft.values));
  const protection = protectionSchema.safeParse(draft.protection);
  const lacksStatus = !isStatusAnswered(draft.values);
  const form: Form = {
    values: draft.values,
    faults: draft.wasSubmitted
      ? { ...faultsOf(person, note, protection), ...(lacksStatus && { status: 'needStatus' }) }
      : {},
    change: (part) => revise({ values: { ...keptDraft.get().values, ...part } }),
  };

  function startAfresh(values?: FormValues): void {
    keptDraft.set(values ? { ...BLANK, values } : BLANK);
    setRound(round + 1);
    document.querySelector('main')?.scrollTo(0, 0);
  }

  async function submit(event: FormEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    if (register.isPending) return;
    if (!person.success || !note.success || !protection.success || lacksStatus) {
      revise({ wasSubmitted: true });
      return focusFirstFault(event.currentTarget);
    }
    const addsRelative = (event.nativeEvent as SubmitEvent).submitter?.dataset.addsRelative !== undefined;
    const input = { person: person.data, note: note.data, protection: protection.data, remarks: draft.values.remarks };
    const saved = await register.mutateAsync(input).catch(() => undefined);
    if (!saved) return;
    startAfresh(addsRelative ? sharedWithRelative(draft.values) : undefined);
    const news = t(saved.restricted ? 'registeredRestricted' : 'registered', {
      name: fullNameOf(person.data) || word('noName'),
    });
    notifyDone(addsRelative ? `${news} ${t('keptHome')}` : news);
    if (!addsRelative && (seesRestricted || !saved.restricted)) navigate(personPath(saved.id));
    if (draft.photo)
      await attachPhoto(draft.photo, saved.id).catch((error: unknown) => notifyFailure(error, t('photoFailed')));
  }

  const buttons = (
    <>
      <Button variant="subtle" color="gray" onClick={() => startAfresh()}>
        {t('clear')}
      </Button>
      <Button type="submit" variant="default" data-adds-relative disabled={register.isPending}>
        {t('saveAndNext')}
      </Button>
      <Button type="submit" loading={register.isPending} px="xl">
        {t('save')}
      </Button>
    </>
  );
  const side = (
    <ProtectionSection
      protection={draft.protection}
      isFaulty={'consent' in form.faults}
      onChange={(chosen) => revise({ protection: chosen })}
    />
  );
  return (
    <Page title={t('title')} description={t('titleHelp')}>
      {draftOnArrival !== BLANK && round === 0 && !isFromSearch && (
        <Alert color="blue" icon={<History size={18} />} py="xs" role="status">
          <Group justify="space-between">
            {t('resumed')}
            <Button variant="default" size="xs" onClick={() => startAfresh()}>
              {t('startOver')}
            </Button>
          </Group>
        </Alert>
      )}
      <PersonForm key={round} form={form} onSubmit={submit} error={register.error} side={side} buttons={buttons}>
        <WhoSection form={form} photo={<PhotoPicker photo={draft.photo} onChange={(photo) => revise({ photo })} />} />
        <Section title={t('news')}>
          <StatusChoice form={form} required />
          <NewsFields form={form} textHint={t('textHint')} />
        </Section>
        <HomeSection form={form} />
        <Paper withBorder p="md">
          <Field form={form} field="remarks" description={t('remarksHint')} rows={2} />
        </Paper>
      </PersonForm>
    </Page>
  );
}
