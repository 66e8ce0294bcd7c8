import pg from 'pg';
import { Failure, messageOf } from '../../shared/failure.ts';

/** Without its password, so that it can be shown. */
export function describeDatabase(url: string): string {
  const { host, pathname } = new URL(url);
  return `${host}${pathname}`;
}

export function isUnreachable(error: unknown): boolean {
  // Class 08 is a broken connection, 57P a shutdown or start-up, 53300 too many clients, 25P03 an abandoned transaction.
  if (error instanceof pg.DatabaseError) return /^(08|57P0[123]|53300|25P03)/.test(error.code ?? '');
  if (error instanceof AggregateError) return error.errors.some(isUnreachable);
  // The driver's own errors about a lost connection carry no code.
  return error instanceof Error && ('syscall' in error || /connect/i.test(error.message));
}

/** Takes an error of the driver's, and names the faults that an operator can mend. Anything else passes through. */
export function explainPostgresError(error: unknown, url: string): unknown {
  const failure = (code: string, what: string): Failure => {
    const cause = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    return new Failure(code, `PostgreSQL at ${describeDatabase(url)} ${what} (${cause}).`, { cause: error });
  };
  if (isUnreachable(error)) return failure('database-unreachable', 'cannot be reached');
  const code = error instanceof pg.DatabaseError ? (error.code ?? '') : '';
  if (/^(28|3D000|42501)/.test(code)) return failure('database-refused', 'refused this user or database');
  if (code === '53100') return failure('disk-full', 'has a full disk. What was saved before is safe');
  if (code === '25006') return failure('disk-read-only', 'is read-only, as a standby is');
  if (/^XX00[12]/.test(code)) return failure('database-damaged', 'reports damaged data');
  return error;
}
