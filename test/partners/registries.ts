import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import type { Node, NodeOptions } from '../../main/node/node.ts';
import { domainSetting } from '../../main/registry/settings.ts';
import { feature } from '../../main/server/features/partners.ts';
import { createKey, type KeyRights } from '../../main/server/partners/api-keys.ts';
import { findPartner } from '../../main/server/partners/partner-list.ts';
import { exchangeWith } from '../../main/server/partners/schedule.ts';
import { startServer } from '../../main/server/server.ts';
import { fieldsOf, idOf, kindOf, type MarkedRecord } from '../../pfif/model.ts';
import { type DocumentEntry, writeDocument } from '../../pfif/write-document.ts';
import { type WriteReply, writeReplyXml } from '../../pfif/write-reply.ts';
import { read, WHEN } from '../pfif/documents.ts';
import { testClock, testNode } from '../support/nodes.ts';

/** One of our servers. It exchanges with partners only when a test says so, unless it is `scheduled`. */
export async function ourServer({
  domain,
  scheduled,
  ...options
}: Partial<NodeOptions> & { domain?: string; scheduled?: boolean } = {}) {
  const clock = testClock();
  const node = await testNode({ clock, ...options });
  if (domain) await node.store.write((tx) => domainSetting.write(tx, domain));
  const server = await startServer({ node, features: [scheduled ? feature : { routes: feature.routes }] });
  onTestFinished(() => server.close());
  const ask = async (path: string, init?: RequestInit) => {
    const response = await fetch(server.url + path, init);
    return { status: response.status, text: await response.text() };
  };
  return {
    node,
    clock,
    url: server.url,
    acting: [node.registry, node.registry.centre] as const,
    ask,
    get: async (path: string) => read((await ask(path)).text),
    key: async (rights: Omit<KeyRights, 'name'>) => (await createKey(node, { name: 'Test', ...rights })).token,
  };
}

export async function exchange(node: Node, name: string) {
  return exchangeWith(node, await findPartner(node.store.read, name), new AbortController().signal);
}

/** A stand-in for Person Finder, with the ways in which it departs from the standard. */
export async function personFinder(writeDomain = 'ours.example') {
  const state = {
    records: new Map<string, MarkedRecord>(),
    spam: new Set<string>(),
    now: WHEN,
    skipCap: Number.POSITIVE_INFINITY,
    requests: [] as string[],
    /** Gives an answer in place of the usual one. */
    interfere: undefined as ((path: string, body: string) => [number, string] | undefined) | undefined,
    /** The last upload wins, whatever its date. */
    store(record: MarkedRecord) {
      state.records.delete(idOf(record));
      state.records.set(idOf(record), record);
      fieldsOf(record).entry_date = state.now;
    },
  };
  const entryOf = (record: MarkedRecord): DocumentEntry => ('person' in record ? { ...record, notes: [] } : record);

  function feed(kind: string, query: URLSearchParams) {
    const skip = Math.min(Number(query.get('skip')), state.skipCap);
    const page = [...state.records.values()]
      .filter(
        (record) =>
          kindOf(record) === kind && (fieldsOf(record).entry_date ?? '') >= (query.get('min_entry_date') ?? ''),
      )
      .slice(skip, skip + Math.min(200, Number(query.get('max_results') ?? 10)));
    const head = { id: 'urn:stand-in', title: 'Stand-in', subtitle: '', link: '', updated: state.now };
    return writeDocument({ container: 'atom', version: '1.4', feed: head }, page.map(entryOf));
  }

  function write(body: string) {
    const reply: WriteReply = {
      person: { parsed: 0, written: 0, skipped: [] },
      note: { parsed: 0, written: 0, skipped: [] },
    };
    const { persons, notes } = read(body);
    for (const record of [...persons, ...notes]) {
      const status = reply[kindOf(record)];
      const error = [
        !idOf(record).startsWith(`${writeDomain}/`) && 'not in authorized domain',
        'note' in record &&
          !state.records.has(record.note.person_record_id) &&
          'There is no person record with the person_record_id',
      ].find(Boolean);
      status.parsed++;
      if (error) status.skipped.push({ id: idOf(record), error });
      else {
        state.store(record);
        status.written++;
      }
    }
    // As its manual shows the reply: with no namespace declared.
    return writeReplyXml(reply).replace(/ xmlns:\w+="[^"]*"/g, '');
  }

  function answer(path: string, query: URLSearchParams, body: string): [number, string] {
    if (query.get('key') !== 'secret') return [403, 'Missing or invalid authorization key'];
    if (path === 'api/write') return [200, write(body)];
    if (path.startsWith('feeds/')) return [200, feed(path.slice('feeds/'.length), query)];
    const shown = [...state.records.values()].filter(
      (record) => fieldsOf(record).person_record_id === query.get('id') && !state.spam.has(idOf(record)),
    );
    return [200, writeDocument({ container: 'pfif', version: '1.4' }, shown.map(entryOf))];
  }

  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url ?? '', 'http://127.0.0.1');
    const [path, body] = [pathname.replace('/personfinder/flood/', ''), (await buffer(request)).toString()];
    state.requests.push(path);
    const [status, text] = state.interfere?.(path, body) ?? answer(path, searchParams, body);
    response.writeHead(status).end(text);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(state, { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/personfinder/flood` });
}
