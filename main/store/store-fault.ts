import { Failure } from '../../shared/failure.ts';

/** A fault of this node's database or disk. The input is not to blame, and the message, which names paths, is not for peers. */
export function isStoreFault(error: unknown): boolean {
  return error instanceof Failure && /^(database|disk)-/.test(error.code);
}
