import { quote } from '../../../pfif/clean.ts';
import { Failure, messageOf } from '../../../shared/failure.ts';
import { MINUTE } from '../../../shared/time.ts';
import { VERSION } from '../../../shared/version.ts';
import type { PartnerRow } from '../../store/migrations/008-partners.ts';

/** After decompression. */
const MAX_ANSWER_BYTES = 64 * 1024 ** 2;
const REQUEST_MS = 2 * MINUTE;

export interface PartnerRequest {
  path: string;
  parameters?: Record<string, string>;
  /** Makes it a POST. */
  xml?: string;
  maxBytes?: number;
}

export interface PartnerAnswer {
  status: number;
  body: Buffer;
}

/** One request, bounded in time and size. Redirects are not followed: the key must go only where it was told to. */
export async function askPartner(
  partner: PartnerRow,
  request: PartnerRequest,
  signal: AbortSignal,
): Promise<PartnerAnswer> {
  const { path, parameters, xml, maxBytes = MAX_ANSWER_BYTES } = request;
  const url = new URL(path, partner.url);
  url.search = String(new URLSearchParams({ ...parameters, ...(partner.api_key && { key: partner.api_key }) }));
  try {
    const response = await fetch(url, {
      method: xml ? 'POST' : 'GET',
      body: xml,
      headers: { 'user-agent': `people-finder/${VERSION}`, ...(xml && { 'content-type': 'application/xml' }) },
      redirect: 'manual',
      signal: AbortSignal.any([signal, AbortSignal.timeout(REQUEST_MS)]),
    });
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > maxBytes) throw new Error(`its answer is larger than ${maxBytes / 1024 ** 2} MB`);
      chunks.push(chunk);
    }
    return { status: response.status, body: Buffer.concat(chunks) };
  } catch (error) {
    const cause = error instanceof Error && error.cause ? error.cause : error;
    throw new Failure('partner-unreachable', `${partner.url}${path} gave no usable answer: ${messageOf(cause)}.`);
  }
}

/** The body of an answer that must be 200. */
export function bodyOf(partner: PartnerRow, path: string, { status, body }: PartnerAnswer): Buffer {
  if (status === 200) return body;
  const text = body
    .toString('utf8', 0, 2000)
    .replace(/<[^<>]*>/g, ' ')
    .trim();
  const said = partner.api_key ? text.replaceAll(partner.api_key, '…') : text;
  const detail =
    status >= 300 && status < 400 ? 'a redirect; add the partner again with its final address' : quote(said);
  throw new Failure('partner-refused', `${partner.url}${path} answered ${status}: ${detail}.`);
}
