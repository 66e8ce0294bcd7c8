import type { FastifyRequest } from 'fastify';
import { PFIF_VERSIONS, type PfifVersion } from '../../../pfif/model.ts';
import { asTime } from '../../../pfif/values.ts';
import type { Database } from '../../store/store.ts';
import { type ApiKey, findKey } from './api-keys.ts';
import type { Outsider } from './published.ts';

export const MAX_RESULTS = 200;

/** Answered in plain text with this status, as Person Finder does. */
export class ApiRefusal extends Error {
  readonly statusCode: number;

  constructor(statusCode: number, message: string) {
    super(message);
    this.statusCode = statusCode;
  }
}

/** The last value given, or undefined where it is absent or blank. */
export function parameter(request: FastifyRequest, name: string): string | undefined {
  const given = (request.query as Record<string, string | string[] | undefined>)[name];
  const value = (Array.isArray(given) ? given.at(-1) : given)?.trim();
  if (value?.includes('\0')) throw new ApiRefusal(400, `Invalid ${name} parameter`);
  return value || undefined;
}

export function numberParameter(request: FastifyRequest, name: string, fallback: number, cap: number): number {
  const text = parameter(request, name);
  if (text === undefined) return fallback;
  if (!/^\d+$/.test(text)) throw new ApiRefusal(400, `Invalid ${name} parameter: it must be a whole number`);
  return Math.min(Number(text), cap);
}

export function timeParameter(request: FastifyRequest, name: string): number | undefined {
  const text = parameter(request, name);
  if (text === undefined) return undefined;
  const time = asTime(text);
  if (!time) throw new ApiRefusal(400, `Invalid ${name} parameter: it must be a time such as 2024-03-01T14:30:00Z`);
  return Date.parse(time);
}

export function versionParameter(request: FastifyRequest, oldest: PfifVersion): PfifVersion {
  const offered = PFIF_VERSIONS.filter((version) => version >= oldest);
  const version = offered.find((each) => each === (parameter(request, 'version') ?? '1.4'));
  if (!version) throw new ApiRefusal(400, `Invalid version parameter: it must be one of ${offered.join(', ')}`);
  return version;
}

export async function requireKey(
  db: Database,
  request: FastifyRequest,
  mayUse: (key: ApiKey) => boolean,
): Promise<ApiKey> {
  const token = parameter(request, 'key');
  const key = token && (await findKey(db, token));
  if (!key || !mayUse(key)) throw new ApiRefusal(403, 'Missing or invalid authorization key');
  return key;
}

export async function requireReader(db: Database, request: FastifyRequest): Promise<Outsider> {
  const { reads } = await requireKey(db, request, (key) => key.reads !== 'nothing');
  return reads === 'partner' ? 'partner' : 'public';
}
