import type { Person } from '../../pfif/model.ts';
import type { Case } from '../../shared/case.ts';
import type { PeopleFilter } from '../../shared/people-filter.ts';

type NoProps = Record<never, never>;

/** The people that an action on the list applies to. */
export interface PeopleChoice {
  /** The rows that were ticked or, failing that, that the search found. Absent: everyone whom the filter lets through. */
  ids?: string[];
  query: string;
  filter: PeopleFilter;
  count: number;
}

/** What has been typed into the person form so far. */
export type PersonDraft = Partial<Omit<Person, 'person_record_id'>>;

/** The named places that features fill, and what each hands to its fillers. A feature adds its own by declaration merging. */
export interface SlotProps {
  /** The whole window while no one is signed in. */
  gate: NoProps;
  /** The end of the status bar: who is signed in. */
  account: NoProps;
  /** The start of the status bar: a `StatusBarButton` for each link. */
  statusBar: NoProps;
  /** Mounted on every screen while someone is signed in; for timers and notifications. */
  background: NoProps;
  /** Above every screen, for the rare warning that cannot wait. Render nothing while all is well. */
  banner: NoProps;
  /** Alerts above the overview. Render nothing while all is well. */
  overviewAlerts: NoProps;
  /** A `Section` each, in the overview's side column. */
  overviewCards: NoProps;
  /** A `FirstStep` each, on the overview of an empty console. */
  firstSteps: NoProps;
  /** Buttons above the list of people. */
  peopleActions: PeopleChoice;
  /** Under the list when a search finds no one. */
  noMatches: { query: string };
  /** Buttons beside a person's name. */
  personActions: { found: Case };
  /** Alerts above a person's details. */
  personAlerts: { found: Case };
  /** A `Section` each, under a person's timeline. */
  personCards: { found: Case };
  /** Beside the person form. `editing` is the record's id, where it exists already. */
  similarRecords: { draft: PersonDraft; editing?: string };
  /** A `Section` each, on the settings screen. */
  settings: NoProps;
}
