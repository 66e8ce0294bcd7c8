import { randomBytes } from 'node:crypto';
import { DEFAULT_DOMAIN } from './settings.ts';

const OWNER_LENGTH = 24;
const OWNED_ID = /\/([0-9a-f]{24})\.[0-9a-f]{12}$/;
const PHONE_ID = new RegExp(`^${DEFAULT_DOMAIN}/-?\\d{1,19}$`);
const BATCH_NAME_LENGTH = 32;

/** An id that holds the start of its author's fingerprint, so that no other key can claim it. */
export function newOwnedId(domain: string, fingerprint: string): string {
  return `${domain}/${fingerprint.slice(0, OWNER_LENGTH)}.${randomBytes(6).toString('hex')}`;
}

export function isOwner(fingerprint: string, id: string): boolean {
  return OWNED_ID.exec(id)?.[1] === fingerprint.slice(0, OWNER_LENGTH);
}

/** Whether the id is of the form that the phone app makes. */
export function isPhoneId(id: string): boolean {
  return PHONE_ID.test(id);
}

export function linkIdOf(one: string, other: string): string {
  return one < other ? `${one}\n${other}` : `${other}\n${one}`;
}

export function idsOfLink(linkId: string): [low: string, high: string] | undefined {
  const [low, high, ...rest] = linkId.split('\n');
  return low && high && low < high && rest.length === 0 ? [low, high] : undefined;
}

/** How an entry names a batch. Half the hash keeps long lists small. */
export function batchNameOf(batchHash: string): string {
  return batchHash.slice(0, BATCH_NAME_LENGTH);
}
