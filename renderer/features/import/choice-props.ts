import type { ListChoices, ListPreview } from '../../../shared/lists.ts';

export interface ChoiceProps {
  preview: ListPreview;
  choices: ListChoices;
  onChoose(changes: ListChoices): void;
}

/** Columns are keyed by their header cell, so corrections to a sheet lapse when its header moves. */
export function withHeaderRow({ headerRows, columns = {} }: ListChoices, sheet: string, row: number): ListChoices {
  const kept = Object.entries(columns).filter(
    ([key]) => !key.startsWith(`${sheet}!`) || new RegExp(`[A-Z]${row}$`).test(key),
  );
  return { headerRows: { ...headerRows, [sheet]: row }, columns: Object.fromEntries(kept) };
}
