import type { FailureReport } from '../../shared/api/contract.ts';
import { Failure, messageOf } from '../../shared/failure.ts';

const STATUS_BY_CODE: Record<string, number> = {
  'wrong-secret': 401,
  'not-signed-in': 401,
  'foreign-host': 403,
  'foreign-origin': 403,
  'role-too-low': 403,
  'unknown-call': 404,
  'request-too-large': 413,
  unexpected: 500,
};

export function statusOf(failure: FailureReport): number {
  return STATUS_BY_CODE[failure.code] ?? 400;
}

/** Anything that is neither a `Failure` nor Fastify refusing a request is a fault of ours, and is reported. */
export function toFailureReport(error: unknown, reportError: (error: unknown) => void): FailureReport {
  if (error instanceof Failure) return { code: error.code, message: error.message };
  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status < 500) return { code: status === 413 ? 'request-too-large' : 'invalid-input', message: messageOf(error) };
  reportError(error);
  return { code: 'unexpected', message: messageOf(error) };
}
