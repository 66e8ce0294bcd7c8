import type { Transaction } from '../store/store.ts';

export interface Erased {
  persons: { id: string; num: number }[];
  noteIds: string[];
  /** Photos that these records named and no other record does. */
  photoHashes: string[];
}

/** Removes what a feature stores about erased records, in the erasing transaction, while their content can still be read. */
export type Eraser = (tx: Transaction, erased: Erased) => Promise<void>;
