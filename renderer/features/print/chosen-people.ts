import { keptForStaff } from '../../api/session.ts';
import type { PeopleChoice } from '../../shell/slot-props.ts';

/** What the list of people hands to the print screen. A selection is too long for an address. */
export const chosenPeople = keptForStaff<PeopleChoice | undefined>(undefined);
