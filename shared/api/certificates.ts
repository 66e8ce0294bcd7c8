import { z } from 'zod';
import { type KeyRole, ROLES } from '../roles.ts';
import { NEVER } from '../time.ts';
import { fingerprintSchema, nameSchema, passphraseSchema } from './accounts.ts';
import { call, defineApi, download, upload } from './contract.ts';

export const DEFAULT_VALIDITY_DAYS = 365;
export const MAX_VALIDITY_DAYS = 3650;
export const EXPIRY_WARNING_DAYS = 14;

/** A key, as its latest certificate describes it. */
export interface CertifiedKey {
  serial: string;
  earlierSerials: string[];
  fingerprint: string;
  name: string;
  role: KeyRole;
  issuer: string;
  notBefore: number;
  notAfter: number;
  state: 'valid' | 'expiring' | 'expired' | 'revoked';
  /** Only then can this centre renew it. */
  issuedHere: boolean;
  /** This centre issued it, or holds the root. */
  canRevoke: boolean;
  /** Its holder signs in on this console. */
  hasAccount: boolean;
  revocation?: { at: number; reason?: string };
  /** Entries of this key that have no power until a coordinator adopts them. */
  distrusted: number;
}

const days = z.int().min(1).max(MAX_VALIDITY_DAYS);
const terms = z.object({ name: nameSchema, role: z.enum(ROLES), days });
const bySerial = z.object({ serial: z.string().max(100) });
const revocation = bySerial.extend({
  reason: z.string().max(1000),
  /** For a stolen key: what it signed, or what arrived from it, since then is not kept. */
  distrustSince: z.int().min(0).max(NEVER).optional(),
});

export const certificatesApi = defineApi('certificates', {
  list: call('coordinator', z.void()).returns<CertifiedKey[]>(),
  addAccount: call('coordinator', terms.extend({ passphrase: passphraseSchema })).returns<{ recoveryCode: string }>(),
  issueKeyFile: download('coordinator', terms.extend({ passphrase: passphraseSchema })),
  issueFromRequest: upload('coordinator', terms).returns<{ serial: string }>(),
  chain: download('coordinator', bySerial),
  renew: call('coordinator', bySerial.extend({ days, role: z.enum(ROLES).optional() })).returns(),
  revoke: call('coordinator', revocation).returns(),
  adopt: call('coordinator', bySerial).returns(),
  revocationList: download('coordinator', z.void()),
});

/** 80 bits: few enough to read out over a radio, too many to forge a key for. */
export const COMPARED_DIGITS = 20;

export interface Centre {
  name: string;
  fingerprint: string;
}

export interface TrustedCentres {
  own: Centre;
  /** A `root` is a server that this centre has joined. */
  trusted: (Centre & { role: 'centre' | 'root' })[];
}

export function groupedFingerprint(fingerprint: string): string {
  return fingerprint.toUpperCase().replace(/(.{4})(?=.)/g, '$1 ');
}

export const centresApi = defineApi('centres', {
  list: call('coordinator', z.void()).returns<TrustedCentres>(),
  ownFile: download('coordinator', z.void()),
  /** `fingerprint` is as typed: at least its first digits, as the other centre read them out. */
  trust: upload('coordinator', z.object({ fingerprint: z.string().max(200) })).returns<Centre>(),
  distrust: call('coordinator', z.object({ fingerprint: fingerprintSchema, keepRecords: z.boolean() })).returns(),
});
