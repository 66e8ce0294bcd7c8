import { isIPv4 } from 'node:net';
import { crc32 } from 'node:zlib';
import { Failure } from '../../shared/failure.ts';

const PREFIX = 'pf1.';
const FINGERPRINT_BYTES = 32;
export const SECRET_BYTES = 16;
const CHECKSUM_BYTES = 4;
const MAX_URL_LENGTH = 500;
export const MAX_INVITATION_LENGTH = 4000;

/** All but `url` in hex. */
export interface Invitation {
  root: string;
  /** The server's own key, so that no other centre under the same root can pose as the server. */
  server: string;
  secret: string;
  url: string;
}

export function writeInvitation({ root, server, secret, url }: Invitation): string {
  const content = Buffer.concat([Buffer.from(root + server + secret, 'hex'), Buffer.from(url)]);
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32BE(crc32(content));
  return PREFIX + Buffer.concat([checksum, content]).toString('base64url');
}

/** Takes an invitation as a mail or chat program leaves it: wrapped over lines, quoted, or with invisible marks. */
export function readInvitation(pasted: string): Invitation {
  const text = pasted.length > MAX_INVITATION_LENGTH ? '' : pasted.replace(/[\s\p{Cf}>]/gu, '');
  const encoded = /pf1\.([\w-]+)/i.exec(text)?.[1];
  if (!encoded) throw new Failure('bad-invitation', `This is not an invitation. One starts with "${PREFIX}".`);
  const bytes = Buffer.from(encoded, 'base64url');
  const content = bytes.subarray(CHECKSUM_BYTES);
  const urlAt = 2 * FINGERPRINT_BYTES + SECRET_BYTES;
  if (content.length <= urlAt || bytes.readUInt32BE() !== crc32(content)) {
    throw new Failure(
      'bad-invitation',
      'This invitation is cut short or mistyped. Copy all of it again, and nothing else.',
    );
  }
  return {
    root: content.toString('hex', 0, FINGERPRINT_BYTES),
    server: content.toString('hex', FINGERPRINT_BYTES, 2 * FINGERPRINT_BYTES),
    secret: content.toString('hex', 2 * FINGERPRINT_BYTES, urlAt),
    url: checkServerUrl(content.toString('utf8', urlAt)),
  };
}

/** A server's address as `http(s)://host[:port][/path]`, with no trailing slash. */
export function checkServerUrl(given: string): string {
  const url = URL.parse(given.trim().replace(/^ws/i, 'http'));
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.search || url.href.length > MAX_URL_LENGTH) {
    throw new Failure(
      'bad-address',
      "A server's address looks like https://finder.example.org or https://192.0.2.7:8750.",
    );
  }
  if (url.protocol === 'http:' && !isLoopback(url.hostname)) {
    throw new Failure('bad-address', `Only a server on this same machine may go without TLS. Use https://${url.host}.`);
  }
  return url.origin + url.pathname.replace(/\/+$/, '');
}

export function isLoopback(host: string): boolean {
  const bare = host.replace(/^\[|\]$/g, '').replace(/^::ffff:/, '');
  return bare === 'localhost' || bare === '::1' || (isIPv4(bare) && bare.startsWith('127.'));
}
