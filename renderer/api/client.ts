import {
  type Endpoint,
  type FailureReport,
  INPUT_HEADER,
  type InputOf,
  type OutputOf,
} from '../../shared/api/contract.ts';
import { Failure } from '../../shared/failure.ts';
import { authHeaders, sessionToken } from './credentials.ts';

/** Work that may take longer belongs in a job. */
const CALL_DEADLINE_MS = 120_000;

export interface CallOptions {
  signal?: AbortSignal;
  /** Speaks for this session instead of the current one. */
  token?: string;
}

function engineLost(cause?: unknown): Failure {
  return new Failure('engine-lost', 'The console is not answering. Check that it is still running, then try again.', {
    cause,
  });
}

function refusal({ code, message }: FailureReport, tokenUsed: string | undefined): Failure {
  if (code === 'not-signed-in' && sessionToken.get() === tokenUsed) sessionToken.set(undefined);
  return new Failure(code, message);
}

async function post(endpoint: Endpoint, input: unknown, options: CallOptions): Promise<Response> {
  const token = options.token ?? sessionToken.get();
  // AbortSignal.any is newer than the oldest browser we run in.
  const abort = new AbortController();
  options.signal?.throwIfAborted();
  options.signal?.addEventListener('abort', () => abort.abort(), { once: true });
  const deadline = setTimeout(() => abort.abort(), CALL_DEADLINE_MS);
  const response = await fetch(`/api/${endpoint.name}`, {
    method: 'POST',
    headers: { ...authHeaders(token), accept: 'application/json', 'content-type': 'application/json' },
    body: JSON.stringify({ input }),
    signal: abort.signal,
  })
    .catch((error: unknown) => Promise.reject(options.signal?.aborted ? error : engineLost(error)))
    .finally(() => clearTimeout(deadline));
  if (!response.ok) throw refusal((await response.json()).failure, token);
  return response;
}

export async function callApi<E extends Endpoint<'call'>>(
  endpoint: E,
  input: InputOf<E>,
  options: CallOptions = {},
): Promise<OutputOf<E>> {
  return (await (await post(endpoint, input, options)).json()).output;
}

/** Has the browser save the file, streaming it to disk. Resolves once the saving has been handed over. */
export async function downloadFile<E extends Endpoint<'download'>>(endpoint: E, input: InputOf<E>): Promise<void> {
  const link = document.createElement('a');
  link.href = (await (await post(endpoint, input, {})).json()).output;
  link.download = '';
  link.click();
}

/** Reads a small file from under `/api/files/`, such as a photo, into memory. */
export async function fetchFile(path: string, signal: AbortSignal): Promise<Blob> {
  const token = sessionToken.get();
  const response = await fetch(`/api/files/${path}`, { headers: authHeaders(token), signal });
  if (!response.ok) throw refusal((await response.json()).failure, token);
  return response.blob();
}

export interface UploadOptions {
  signal?: AbortSignal;
  onProgress?(sentBytes: number, totalBytes: number): void;
}

/** Uses XMLHttpRequest because fetch cannot tell how much has been sent. */
export function uploadFile<E extends Endpoint<'upload'>>(
  endpoint: E,
  input: InputOf<E>,
  file: Blob,
  { signal, onProgress }: UploadOptions = {},
): Promise<OutputOf<E>> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const token = sessionToken.get();
    const request = new XMLHttpRequest();
    request.open('POST', `/api/${endpoint.name}`);
    request.responseType = 'json';
    const headers = {
      ...authHeaders(token),
      'content-type': 'application/octet-stream',
      [INPUT_HEADER]: encodeURIComponent(JSON.stringify({ input })),
    };
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded }) => onProgress?.(loaded, file.size);
    request.onload = () => {
      if (request.status === 200) resolve(request.response?.output);
      else reject(request.response?.failure ? refusal(request.response.failure, token) : engineLost());
    };
    request.onerror = () => reject(engineLost());
    request.onabort = () => reject(new Failure('cancelled', 'Cancelled.'));
    signal?.addEventListener('abort', () => request.abort(), { once: true });
    request.send(file);
  });
}
