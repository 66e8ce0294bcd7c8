import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { Node } from '../../main/node/node.ts';
import { addNote, registerPerson } from '../../main/registry/author-actions.ts';
import { loadCase } from '../../main/registry/cases.ts';
import { logDigest } from '../../main/registry/log-reader.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { countRecords } from '../../main/registry/people-query.ts';
import { flagNote, liftRestriction, restore, restrict, takeDown } from '../../main/registry/staff-actions.ts';
import { askPartner } from '../../main/server/partners/partner-client.ts';
import {
  findPartner,
  listRefusals,
  nextTryOf,
  rewindPartner,
  savePartner,
} from '../../main/server/partners/partner-list.ts';
import { openPostgresStore } from '../../main/store/postgres.ts';
import { HOUR, MINUTE, SECOND } from '../../shared/time.ts';
import { importText } from '../exchange/files.ts';
import { noteXml, personXml, pfifXml, read } from '../pfif/documents.ts';
import { runCli } from '../support/cli.ts';
import { startPostgres } from '../support/postgres.ts';
import { postgresPrograms } from '../support/postgres-path.ts';
import { exchange, ourServer, personFinder } from './registries.ts';

const counts = (node: Node) => countRecords(node.store.read, node.clock.now());
const seen = (node: Node, id: string) => loadCase(node.registry, id, 'staff');
const persons = (count: number, domain = 'a.example') =>
  Array.from({ length: count }, (_, index) => personXml(`${domain}/${index}`));

type Server = Awaited<ReturnType<typeof ourServer>>;

describe('between two of our servers', () => {
  async function link(from: Server, to: Server, domain: string) {
    const key = await to.key({ fullRead: true, write: domain });
    await savePartner(from.node, { name: 'other', url: to.url, key, follow: true, push: true, everyMinutes: 5 });
  }

  /** Exchanges both ways, and checks that another round changes neither log. */
  async function settle(...servers: Server[]) {
    const round = async () => {
      for (const { clock } of servers) clock.advance(MINUTE);
      for (const { node } of servers)
        expect(await exchange(node, 'other')).toMatchObject({
          error: undefined,
          followed: { refused: 0 },
          pushed: { refused: 0 },
        });
      return Promise.all(servers.map(({ node }) => logDigest(node.store.read)));
    };
    expect(await round()).toEqual(await round());
  }

  async function liveTogether(a: Server, b: Server, domains: [string, string]) {
    await link(a, b, domains[0]);
    await link(b, a, domains[1]);
    const { id: own } = await registerPerson(...a.acting, { person: { full_name: 'Noor Saleh', age: '40' } });
    const clone = 'third.example/1';
    await importText(
      a.node,
      pfifXml([
        personXml(clone, { age: 'old', home_postal_code: '03300' }, noteXml('hoax', { status: 'believed_alive' })),
        personXml('twin'),
      ]),
    );
    await merge(...a.acting, [own, 'a.example/twin']);
    await settle(a, b);
    await addNote(...b.acting, own, { status: 'believed_alive', text: 'At the school' });
    await settle(a, b);
    expect([await counts(a.node), await counts(b.node)]).toEqual([
      { persons: 3, notes: 2 },
      { persons: 3, notes: 4 },
    ]);
    expect((await seen(a.node, own))?.status).toBe('believed_alive');

    await flagNote(...a.acting, 'a.example/hoax', 'hoax');
    await settle(a, b);
    expect(await seen(b.node, clone)).toMatchObject({ notes: [{ note: { text: '' } }] });
    expect((await seen(b.node, clone))?.status).toBeUndefined();

    for (const [hide, show] of [
      [restrict, liftRestriction],
      [takeDown, restore],
    ] as const) {
      for (const id of [own, clone]) await hide(...a.acting, id, 'asked');
      await settle(a, b);
      expect([await seen(b.node, own), await seen(b.node, clone)]).toEqual([undefined, undefined]);
      for (const id of [own, clone]) await show(...a.acting, id);
      await settle(a, b);
      expect([(await counts(a.node)).persons, (await counts(b.node)).persons]).toEqual([3, 3]);
    }
    expect((await seen(a.node, clone))?.records).toMatchObject([
      { remarks: 'age: old', person: { home_postal_code: '03300' } },
    ]);
  }

  test.runIf(postgresPrograms)(
    'news crosses both ways and nothing bounces, with SQLite on one side and PostgreSQL on the other',
    async () => {
      const postgres = await startPostgres();
      onTestFinished(() => postgres.stop());
      const store = await openPostgresStore(await postgres.createDatabase());
      await liveTogether(
        await ourServer({ domain: 'east.example', store }),
        await ourServer({ domain: 'west.example' }),
        ['east.example', 'west.example'],
      );
    },
  );

  test('the same holds where both have kept the default domain', async () => {
    await liveTogether(await ourServer(), await ourServer(), ['scampi-people-finder', 'scampi-people-finder']);
  });

  test('a running server takes up a partner that the command adds', async () => {
    const [a, b] = [await ourServer(), await ourServer({ scheduled: true })];
    await importText(a.node, pfifXml(persons(2)));
    const add = [
      'server',
      'partner',
      'add',
      '--name',
      'A',
      '--url',
      `${a.url}/flood`,
      '--key',
      await a.key({ read: true }),
      '--follow',
    ];
    expect((await runCli(b.node.dataDir, add)).code).toBe(0);
    await vi.waitFor(async () => expect((await counts(b.node)).persons).toBe(2), { timeout: MINUTE });
  });
});

describe('against a stand-in for Person Finder', () => {
  async function setUp(direction: 'follow' | 'push', theirs: string[] = []) {
    const [ours, finder] = [await ourServer({ domain: 'ours.example' }), await personFinder()];
    for (const record of read(pfifXml(theirs)).records) finder.store(record);
    await savePartner(ours.node, { name: 'pf', url: finder.url, key: 'secret', [direction]: true, everyMinutes: 5 });
    return {
      ...ours,
      finder,
      run: () => exchange(ours.node, 'pf'),
      refusals: () => listRefusals(ours.node.store.read, 'pf'),
    };
  }

  test('follows more records on one entry_date than fit a page, and resumes after a fault', async () => {
    const { node, finder, run } = await setUp('follow', [
      ...persons(450),
      noteXml('n', { person_record_id: 'a.example/449' }),
    ]);
    finder.interfere = () => (finder.requests.length === 2 ? [503, 'Try later'] : undefined);
    expect(await run()).toMatchObject({ followed: { persons: 200 }, error: expect.stringContaining('503') });
    // A record that was read moves to a later date, which shifts the others under the cursor.
    finder.now = '2030-02-25T00:00:00Z';
    for (const record of read(pfifXml([personXml('0', { source_date: finder.now })])).records) finder.store(record);
    expect(await run()).toMatchObject({ followed: { persons: 251, notes: 1 }, error: undefined });
    expect(await counts(node)).toEqual({ persons: 450, notes: 1 });
    finder.interfere = undefined;
    finder.requests.length = 0;
    expect((await run()).followed).toEqual({ persons: 0, notes: 0, refused: 0 });
    expect(finder.requests).toHaveLength(4);
  });

  test('reports the gap that a cap on skip leaves, and goes on', async () => {
    const { node, finder, run, refusals } = await setUp('follow', persons(1010));
    finder.skipCap = 800;
    finder.now = '2030-02-25T00:00:00Z';
    for (const record of read(pfifXml([personXml('later')])).records) finder.store(record);
    await run();
    expect([(await counts(node)).persons, (await seen(node, 'a.example/later'))?.id]).toEqual([
      1001,
      'a.example/later',
    ]);
    expect(await refusals()).toMatchObject([{ direction: 'follow', reason: expect.stringContaining('missing') }]);
  });

  test('a feed that is a plain file is read to its end, and its bad record reported', async () => {
    const { finder, run, refusals } = await setUp('follow');
    finder.interfere = (path) => [
      200,
      pfifXml(path === 'feeds/person' ? [personXml('1'), personXml('2', { source_date: 'soon' })] : []),
    ];
    expect(await run()).toMatchObject({ followed: { persons: 1, refused: 1 }, error: undefined });
    expect(await refusals()).toMatchObject([{ record_id: 'a.example/2' }]);
  });

  test('a note that it flagged as spam sets no status', async () => {
    const blank = (id: string) =>
      noteXml(`n${id}`, { person_record_id: `a.example/${id}`, text: '', status: 'believed_dead' });
    const { node, finder, run } = await setUp('follow', [...persons(2), blank('0'), blank('1')]);
    finder.spam.add('a.example/n0');
    await run();
    expect([(await seen(node, 'a.example/0'))?.status, (await seen(node, 'a.example/1'))?.status]).toEqual([
      undefined,
      'believed_dead',
    ]);
  });

  test('pushes only our own records, and reports each that is refused under a 200', async () => {
    const { node, finder, run, refusals } = await setUp('push');
    await importText(
      node,
      pfifXml([...persons(130, 'ours.example'), personXml('clone', {}, noteXml('ours.example/n'))]),
    );
    expect((await run()).pushed).toEqual({ persons: 130, notes: 0, refused: 1 });
    expect([finder.records.size, finder.requests.length]).toEqual([130, 2]);
    expect(await refusals()).toMatchObject([
      { direction: 'push', record_id: 'ours.example/n', reason: expect.stringContaining('no person record') },
    ]);
    expect((await run()).pushed).toEqual({ persons: 0, notes: 0, refused: 0 });

    for (const record of read(pfifXml([personXml('clone')])).records) finder.store(record);
    await rewindPartner(node, await findPartner(node.store.read, 'pf'));
    expect((await run()).pushed.notes).toBe(1);
    expect(await refusals()).toEqual([]);
  });

  test('a 200 that accounts for nothing moves no cursor, and the retries slow down', async () => {
    const { node, clock, finder, run } = await setUp('push');
    await importText(node, pfifXml(persons(3, 'ours.example')));
    const wait = async () => nextTryOf(await findPartner(node.store.read, 'pf'), clock.now()) - clock.now();
    const nothingRead =
      '<status><write><record_type>pfif:person</record_type><parsed>0</parsed><written>0</written></write></status>';
    const waits = [];
    for (let attempt = 0; attempt < 9; attempt++) {
      finder.interfere = () => [200, attempt % 2 ? nothingRead : '<html>This repository is closed.</html>'];
      expect((await run()).error).toContain('api/write');
      waits.push(await wait());
    }
    expect([waits[0], waits[1], waits.at(-1)]).toEqual([30 * SECOND, MINUTE, HOUR]);
    finder.interfere = undefined;
    expect([(await run()).pushed.persons, await wait()]).toEqual([3, 5 * MINUTE]);
  });

  test('one record that is too large holds up no other', async () => {
    const { node, finder, run, refusals } = await setUp('push');
    await importText(node, pfifXml(persons(9, 'ours.example')));
    finder.interfere = (_, body) => (body.includes('ours.example/4<') ? [413, 'Too large'] : undefined);
    expect((await run()).pushed).toEqual({ persons: 8, notes: 0, refused: 1 });
    expect(await refusals()).toMatchObject([{ record_id: 'ours.example/4' }]);
  });

  test('an answer past the limit is dropped, and no error repeats the key', async () => {
    const { node, finder, run } = await setUp('follow');
    const ask = async (size: number) => {
      finder.interfere = () => [200, 'x'.repeat(size)];
      return askPartner(
        await findPartner(node.store.read, 'pf'),
        { path: 'feeds/note', maxBytes: 2 ** 20 },
        new AbortController().signal,
      );
    };
    expect((await ask(2 ** 20)).status).toBe(200);
    await expect(ask(2 ** 24)).rejects.toThrow('larger than 1 MB');
    finder.interfere = () => [403, 'Bad key secret'];
    expect((await run()).error).toMatch(/403: "Bad key …"/);
  });
});
