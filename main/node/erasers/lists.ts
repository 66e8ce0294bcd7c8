import type { Eraser } from '../../registry/eraser.ts';
import { forgetRows } from '../../sheets/ledger/stored-lists.ts';

export const eraser: Eraser = (tx, { persons }) =>
  forgetRows(
    tx,
    persons.map(({ id }) => id),
  );
