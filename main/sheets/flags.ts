import { InvalidArgumentError, Option } from 'commander';
import { STATUSES, type Status } from '../../pfif/model.ts';
import { COLUMN_FIELDS, DATE_ORDERS, EVERY_SHEET, type ListChoices, MAX_HEADER_ROW } from '../../shared/lists.ts';
import { wholeNumber } from '../cli/support.ts';

const SHORT_STATUSES: Record<string, Status> = {
  alive: 'believed_alive',
  missing: 'believed_missing',
  dead: 'believed_dead',
  sought: 'information_sought',
};

export interface ListFlags extends Omit<ListChoices, 'columns' | 'headerRows' | 'sheets' | 'restrict' | 'continues'> {
  column?: ListChoices['columns'];
  headerRow?: number;
  sheet?: string[];
  restrict?: string | true;
  continues?: string | true;
}

/** The choices that the console offers for a list, as options of `import`. */
export function listFlags(): Option[] {
  return [
    new Option('--column <name=field>', 'take a column, given by name or letter, as a field; repeatable').argParser(
      addColumn,
    ),
    new Option('--header-row <n>', 'the row with the column names; 0 if there is none').argParser(
      wholeNumber(0, MAX_HEADER_ROW),
    ),
    new Option('--sheet <name>', 'read only this sheet; repeatable').argParser((name, names: string[] = []) => [
      ...names,
      name,
    ]),
    new Option('--encoding <name>', 'the encoding of a text file, such as windows-1256'),
    new Option('--date-order <order>', 'whether 03/04/1990 has the day or the month first').choices(DATE_ORDERS),
    new Option('--letter-m <sex>', 'what "M" means where it could be "masculino" or "mujer"').choices([
      'male',
      'female',
    ]),
    new Option('--utc-offset <hours>', 'hours ahead of UTC, for times that name no zone').argParser(parseOffset),
    new Option('--rows-are <kind>', 'whether rows with a record id are people, or notes on them').choices([
      'people',
      'notes',
    ]),
    new Option('--status <status>', 'the status of everyone on the list: alive, missing, dead or sought').argParser(
      parseStatus,
    ),
    new Option('--place <text>', 'where everyone on the list is'),
    new Option('--restrict [reason]', 'restrict everyone on the list'),
    new Option(
      '--continues [import]',
      'the file continues this import, or the closest one; "none" makes it a new list',
    ),
  ].map((option) => option.helpGroup('Options for lists (CSV, TSV, XLSX):'));
}

export function choicesOfFlags(flags: ListFlags): ListChoices {
  const { encoding, dateOrder, letterM, utcOffset, rowsAre, status, place, headerRow, restrict, continues } = flags;
  return {
    ...{ encoding, dateOrder, letterM, utcOffset, rowsAre, status, place },
    columns: flags.column,
    sheets: flags.sheet,
    headerRows: headerRow === undefined ? undefined : { [EVERY_SHEET]: headerRow },
    restrict: restrict === true || restrict?.trim() === '' ? 'restricted' : restrict,
    continues: continues === true ? 'closest' : continues,
  };
}

function addColumn(text: string, columns: ListChoices['columns']): ListChoices['columns'] {
  const split = text.lastIndexOf('=');
  const field = COLUMN_FIELDS.find((each) => each === text.slice(split + 1).trim());
  if (split > 0 && field) return { ...columns, [text.slice(0, split).trim()]: field };
  throw new InvalidArgumentError(`Write it as NAME=FIELD, where FIELD is one of: ${COLUMN_FIELDS.join(', ')}.`);
}

function parseOffset(text: string): number {
  if (/^[+-]?\d+(\.\d+)?$/.test(text) && Math.abs(Number(text)) <= 14) return Number(text);
  throw new InvalidArgumentError('It must be a number of hours from -14 to 14, such as 5.75.');
}

function parseStatus(text: string): Status {
  const status = Object.hasOwn(SHORT_STATUSES, text) ? SHORT_STATUSES[text] : STATUSES.find((each) => each === text);
  if (status) return status;
  throw new InvalidArgumentError(`It must be one of: ${[...Object.keys(SHORT_STATUSES), ...STATUSES].join(', ')}.`);
}
