import {
  type Endpoint,
  INPUT_HEADER,
  type InputOf,
  type OutputOf,
  SECRET_HEADER,
  SESSION_HEADER,
} from '../../shared/api/contract.ts';
import { Failure } from '../../shared/failure.ts';

/** Calls an engine over HTTP as the screens do. A refusal is thrown as its `Failure`. */
export function apiClient({ origin, secret }: { origin: string; secret: string }, token?: string) {
  async function post(endpoint: Endpoint, headers: Record<string, string>, body: string | Uint8Array) {
    const response = await fetch(`${origin}/api/${endpoint.name}`, {
      method: 'POST',
      headers: { [SECRET_HEADER]: secret, ...(token && { [SESSION_HEADER]: token }), ...headers },
      body,
    });
    if (response.ok) return response;
    const { failure } = await response.json();
    throw new Failure(failure.code, failure.message);
  }
  const json = { 'content-type': 'application/json' };
  return {
    async call<E extends Endpoint<'call'>>(endpoint: E, input?: InputOf<E>): Promise<OutputOf<E>> {
      return (await (await post(endpoint, json, JSON.stringify({ input }))).json()).output;
    },
    async upload<E extends Endpoint<'upload'>>(
      endpoint: E,
      input: InputOf<E>,
      file: string | Uint8Array,
    ): Promise<OutputOf<E>> {
      const headers = {
        'content-type': 'application/octet-stream',
        [INPUT_HEADER]: encodeURIComponent(JSON.stringify({ input })),
      };
      return (await (await post(endpoint, headers, file)).json()).output;
    },
    download<E extends Endpoint<'download'>>(endpoint: E, input?: InputOf<E>) {
      return post(endpoint, json, JSON.stringify({ input }));
    },
  };
}
