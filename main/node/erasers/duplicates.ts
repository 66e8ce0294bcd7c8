import { progressSetting } from '../../matching/duplicates/progress.ts';
import { deleteProposals, keysTouching } from '../../matching/duplicates/stored-proposals.ts';
import type { Eraser } from '../../registry/eraser.ts';

export const eraser: Eraser = async (tx, { persons }) => {
  const ids = persons.map(({ id }) => id);
  const keys = await keysTouching(tx.db, ids);
  if (keys.length === 0) return;
  await deleteProposals(tx, keys);
  // The others in those groups may still be duplicates of each other, which only a full pass would now find.
  await progressSetting.write(tx, { ...(await progressSetting.read(tx.db)), sizeAtFullPass: 0 });
};
