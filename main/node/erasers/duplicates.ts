import { deleteProposals, keysTouching } from '../../matching/duplicates/stored-proposals.ts';
import type { Eraser } from '../../registry/eraser.ts';

export const eraser: Eraser = async (tx, { persons }) => {
  const ids = persons.map(({ id }) => id);
  await deleteProposals(tx, await keysTouching(tx.db, ids));
};
