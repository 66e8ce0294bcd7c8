import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { PfifError } from '../../../pfif/error.ts';
import { fieldsOf, isPlaceholder, type RecordKind, toPfifTime } from '../../../pfif/model.ts';
import { hasPlaceholders } from '../../../pfif/versions.ts';
import { type DocumentEntry, writeDocument } from '../../../pfif/write-document.ts';
import { writeReplyXml } from '../../../pfif/write-reply.ts';
import { Failure } from '../../../shared/failure.ts';
import { MINUTE, SECOND } from '../../../shared/time.ts';
import type { ExportedPerson } from '../../exchange/formats.ts';
import { namesSomeone, searchPeople } from '../../matching/search/search.ts';
import type { Node } from '../../node/node.ts';
import { domainSetting } from '../../registry/settings.ts';
import type { ApiKey } from './api-keys.ts';
import {
  ApiRefusal,
  MAX_RESULTS,
  numberParameter,
  parameter,
  requireKey,
  requireReader,
  timeParameter,
  versionParameter,
} from './api-request.ts';
import { catchUpJournal } from './feed-journal.ts';
import { feedPage } from './feed-pages.ts';
import { loadPublished, type Outsider, publishedOf } from './published.ts';
import { MAX_WRITE_BYTES, writeUpload } from './write-api.ts';

/** A server holds one repository, and answers to any name for it. */
const REPOSITORY = '/:repository(^[a-z0-9-]+$)';
const PREFIXES = ['', REPOSITORY, `/personfinder${REPOSITORY}`];
const XML = 'application/xml; charset=utf-8';
/** After a large import, a feed serves what is journalled by then; the rest follows in later pages. */
const CATCH_UP_MS = 5 * SECOND;
export const KEYLESS_FEEDS_PER_MINUTE = 60;

type Handler = (request: FastifyRequest) => Promise<string>;

/** Person Finder's data API. */
export function addDataApi(app: FastifyInstance, node: Node): void {
  const writers = new WeakMap<FastifyRequest, ApiKey>();
  const limitKeyless = app.createRateLimit({ max: KEYLESS_FEEDS_PER_MINUTE, timeWindow: MINUTE });

  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  app.addHook('onRequest', async (_request, reply) => {
    reply.headers({
      'cache-control': 'no-store',
      'content-security-policy': "default-src 'none'",
      'referrer-policy': 'no-referrer',
      'x-content-type-options': 'nosniff',
      'x-robots-tag': 'noindex',
    });
  });
  app.setErrorHandler((error, _request, reply) => {
    const refusal = refusalOf(error);
    if (!refusal) throw error;
    return reply.code(refusal.statusCode).type('text/plain; charset=utf-8').send(`${refusal.message}\n`);
  });

  const readers: Record<string, Handler> = {
    '/api/read': (request) => answerRead(node, request),
    '/api/search': (request) => answerSearch(node, request),
    '/feeds/person': async (request) =>
      answerFeed(node, request, 'person', await requireReader(node.store.read, request)),
    '/feeds/note': async (request) => {
      const isOpen = parameter(request, 'person_record_id') && !parameter(request, 'key');
      if (!isOpen) return answerFeed(node, request, 'note', await requireReader(node.store.read, request));
      const limit = await limitKeyless(request);
      if (!limit.isAllowed && limit.isExceeded) throw new ApiRefusal(429, 'Too many requests. Try again in a minute');
      return answerFeed(node, request, 'note', 'public');
    },
  };
  const wrongMethod = (allowed: string) => async (_request: FastifyRequest, reply: FastifyReply) => {
    reply.header('allow', allowed);
    throw new ApiRefusal(405, `Use ${allowed}`);
  };

  for (const prefix of PREFIXES) {
    for (const [path, answer] of Object.entries(readers)) {
      app.get(prefix + path, async (request, reply) => reply.type(XML).send(await answer(request)));
      app.route({ method: ['POST', 'PUT', 'DELETE'], url: prefix + path, handler: wrongMethod('GET') });
    }
    app.route({ method: ['GET', 'PUT', 'DELETE'], url: `${prefix}/api/write`, handler: wrongMethod('POST') });
    app.post(`${prefix}/api/write`, {
      bodyLimit: MAX_WRITE_BYTES,
      // Before the body is read, so that no one without a key can make us hold one.
      async preParsing(request) {
        writers.set(request, await requireKey(node.store.read, request, (key) => key.writeDomain !== null));
      },
      async handler(request, reply) {
        const body = (request.body as Buffer | undefined) ?? Buffer.alloc(0);
        return reply.type(XML).send(writeReplyXml(await writeUpload(node, writers.get(request) as ApiKey, body)));
      },
    });
  }
}

function refusalOf(error: unknown): ApiRefusal | undefined {
  if (error instanceof PfifError) return new ApiRefusal(400, `Invalid XML: ${error.message}`);
  if (error instanceof Failure && error.code === 'query-too-long') return new ApiRefusal(400, error.message);
  return error instanceof ApiRefusal ? error : undefined;
}

async function personWithId(node: Node, id: string, audience: Outsider): Promise<ExportedPerson | undefined> {
  return (await loadPublished(node, [id], audience)).get(id);
}

async function answerRead(node: Node, request: FastifyRequest): Promise<string> {
  const audience = await requireReader(node.store.read, request);
  const version = versionParameter(request, '1.1');
  const id = parameter(request, 'id');
  if (!id) throw new ApiRefusal(400, 'Missing id parameter');
  const found = await personWithId(node, id, audience);
  if (!found) throw new ApiRefusal(400, 'No person record with that id');
  return writeDocument({ container: 'pfif', version }, [found]);
}

async function answerSearch(node: Node, request: FastifyRequest): Promise<string> {
  const audience = await requireReader(node.store.read, request);
  const version = versionParameter(request, '1.1');
  const limit = numberParameter(request, 'max_results', 100, MAX_RESULTS);
  const [id, query] = [parameter(request, 'id'), parameter(request, 'q')];
  if (!id && !query) throw new ApiRefusal(400, 'Neither q nor id parameter is given');
  let persons: ExportedPerson[] = [];
  if (id) {
    const found = await personWithId(node, id, audience);
    if (found && !isPlaceholder(found.person)) persons = [found];
  } else if (query && limit > 0 && namesSomeone(query)) {
    const { hits } = await searchPeople(node.registry, { query, audience, limit });
    persons = await publishedOf(
      node,
      hits.map((hit) => hit.found),
      audience,
    );
  }
  return writeDocument({ container: 'pfif', version }, persons.slice(0, limit));
}

async function answerFeed(node: Node, request: FastifyRequest, kind: RecordKind, audience: Outsider): Promise<string> {
  const version = versionParameter(request, '1.2');
  const minEntryDate = timeParameter(request, 'min_entry_date');
  const skip = numberParameter(request, 'skip', 0, 2 ** 40);
  const maxResults = numberParameter(request, 'max_results', 10, MAX_RESULTS);
  const personId = kind === 'note' ? parameter(request, 'person_record_id') : undefined;
  let entries: DocumentEntry[];
  if (personId) {
    const notes = (await personWithId(node, personId, audience))?.notes ?? [];
    entries = inFeedOrder(notes, minEntryDate).slice(skip, skip + maxResults);
  } else {
    const deadline = performance.now() + CATCH_UP_MS;
    await catchUpJournal(node, () => performance.now() > deadline);
    const withNotes = !/^(?:yes|true|1)$/i.test(parameter(request, 'omit_notes') ?? '');
    entries = await feedPage(node, {
      kind,
      audience,
      minEntryDate,
      skip,
      maxResults,
      withNotes,
      withPlaceholders: hasPlaceholders(version),
    });
  }
  // Without the query, which holds the key.
  const link = `${request.protocol}://${request.host}${request.url.split('?', 1)[0]}`;
  const latest = entries
    .map((entry) => fieldsOf(entry).entry_date ?? '')
    .sort()
    .at(-1);
  const title = await domainSetting.read(node.store.read);
  const feed = {
    id: link,
    link,
    title,
    subtitle: `PFIF ${kind} feed from People Finder`,
    updated: latest || toPfifTime(node.clock.now()),
  };
  return writeDocument({ container: 'atom', version, feed }, entries);
}

function inFeedOrder(entries: readonly DocumentEntry[], minEntryDate: number | undefined): DocumentEntry[] {
  const dateOf = (entry: DocumentEntry): number =>
    Date.parse(fieldsOf(entry).entry_date ?? fieldsOf(entry).source_date);
  const oldestFirst = entries.toSorted((a, b) => dateOf(a) - dateOf(b));
  return minEntryDate === undefined
    ? oldestFirst.reverse()
    : oldestFirst.filter((entry) => dateOf(entry) >= minEntryDate);
}
