import { createHash } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { Failure } from '../../../shared/failure.ts';
import { MINUTE } from '../../../shared/time.ts';
import { MAX_PHOTO_UPLOAD_BYTES, type Photo, preparePhoto } from '../../photos/prepare.ts';
import { type Answers, checkAnswers, type Form, type Problems } from './forms.ts';
import { refusal } from './replies.ts';

const MAX_FIELD_BYTES = 16 * 1024;
export const MAX_FORM_BYTES = 64 * 1024;
const MAX_FIELDS = 40;
/** A photo somewhat over its limit still gets the form back with its answers. Past this, nothing is read. */
const MAX_UPLOAD_BYTES = 2 * MAX_PHOTO_UPLOAD_BYTES;
const REPEAT_WINDOW = 10 * MINUTE;
const MOST_REMEMBERED = 5000;

export interface Submission {
  /** Every field as it was sent. */
  sent: Answers;
  answers: Answers;
  problems: Problems;
  photo?: Photo;
}

async function readMultipart(request: FastifyRequest): Promise<{ sent: Answers; upload?: Buffer }> {
  if (Number(request.headers['content-length']) > MAX_UPLOAD_BYTES) throw refusal(413);
  // One byte over the limit is kept, so that the photo is refused in the usual words.
  const limits = { fileSize: MAX_PHOTO_UPLOAD_BYTES + 1, files: 1, fields: MAX_FIELDS, fieldSize: MAX_FIELD_BYTES };
  const sent = new Map<string, string>();
  let upload: Buffer | undefined;
  try {
    for await (const part of request.parts({ limits })) {
      if (part.type === 'file') upload = await part.toBuffer();
      else if (typeof part.value === 'string') sent.set(part.fieldname, part.value);
    }
  } catch (error) {
    throw refusal(400, error);
  }
  return { sent: Object.fromEntries(sent), upload };
}

function readPlain(request: FastifyRequest): { sent: Answers; upload?: undefined } {
  const fields = Object.entries(request.body ?? {}).filter(([, value]) => typeof value === 'string');
  return { sent: Object.fromEntries(fields) };
}

export async function readSubmission(request: FastifyRequest, form: Form): Promise<Submission> {
  const { sent, upload } = request.isMultipart() ? await readMultipart(request) : readPlain(request);
  const submission: Submission = { sent, ...checkAnswers(form, sent) };
  if (!upload?.length || !form.some(({ fields }) => fields.some(({ kind }) => kind === 'photo'))) return submission;
  try {
    submission.photo = await preparePhoto(upload);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    submission.problems.photo = error.code === 'photo-too-large' ? 'photoTooLarge' : 'notAPhoto';
  }
  return submission;
}

/** On a poor link people press Send twice. The same answers from the same address are saved once, and answered alike. */
export class RepeatGuard {
  readonly #recent = new Map<string, { at: number; outcome: Promise<string> }>();

  has(request: FastifyRequest, submission: Submission): boolean {
    for (const [key, { at }] of this.#recent) {
      if (this.#recent.size < MOST_REMEMBERED && performance.now() - at < REPEAT_WINDOW) break;
      this.#recent.delete(key);
    }
    return this.#recent.has(keyOf(request, submission));
  }

  once(request: FastifyRequest, submission: Submission, save: () => Promise<string>): Promise<string> {
    const key = keyOf(request, submission);
    const earlier = this.#recent.get(key);
    if (earlier) return earlier.outcome;
    const outcome = save();
    this.#recent.set(key, { at: performance.now(), outcome });
    outcome.catch(() => this.#recent.delete(key));
    return outcome;
  }
}

function keyOf({ ip, url }: FastifyRequest, { answers, photo }: Submission): string {
  return createHash('sha256')
    .update(JSON.stringify([ip, url, answers, photo?.hash]))
    .digest('base64');
}
