import { once } from 'node:events';
import { request } from 'node:http';
import { describe, expect, test } from 'vitest';
import { loadCase } from '../../main/registry/cases.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { flagNote, liftRestriction, releaseDeath, restrict, takeDown } from '../../main/registry/staff-actions.ts';
import { listKeys, revokeKey } from '../../main/server/partners/api-keys.ts';
import { KEYLESS_FEEDS_PER_MINUTE } from '../../main/server/partners/routes.ts';
import { MAX_WRITE_BYTES } from '../../main/server/partners/write-api.ts';
import { idOf, isPlaceholder, toPfifTime } from '../../pfif/model.ts';
import { writeDocument } from '../../pfif/write-document.ts';
import { readWriteReply } from '../../pfif/write-reply.ts';
import { MINUTE } from '../../shared/time.ts';
import { importText } from '../exchange/files.ts';
import { noteXml, personXml, pfifXml } from '../pfif/documents.ts';
import { runCli } from '../support/cli.ts';
import { ourServer } from './registries.ts';

const id = (local: string | number) => `a.example/${local}`;
const numbered = (count: number) => Array.from({ length: count }, (_, index) => personXml(String(index)));
const NOOR = personXml(
  'noor',
  { full_name: 'Noor Saleh', age: '40', home_street: 'Calle Alta' },
  noteXml('n', { status: 'believed_alive' }),
);

async function serverWith(records: string[]) {
  const server = await ourServer();
  await importText(server.node, pfifXml(records));
  return { ...server, full: await server.key({ fullRead: true }) };
}

describe('keys', () => {
  test('each route needs its own right, under any prefix, and revoking holds at once', async () => {
    const { ask, key, node, full } = await serverWith([NOOR]);
    const writer = await key({ write: 'a.example' });
    for (const prefix of ['', '/flood-2030', '/personfinder/flood']) {
      for (const path of [`/api/read?id=${id('noor')}&`, '/api/search?q=Noor&', '/feeds/person?', '/feeds/note?']) {
        const statuses = await Promise.all(
          ['', 'wrong', writer, full].map(async (token) => (await ask(`${prefix}${path}key=${token}`)).status),
        );
        expect(statuses).toEqual([403, 403, 403, 200]);
      }
      expect((await ask(`${prefix}/api/write?key=${full}`, { method: 'POST', body: pfifXml([]) })).status).toBe(403);
      expect((await ask(`${prefix}/api/write?key=${writer}`)).status).toBe(405);
    }
    await revokeKey(node, full);
    expect(await ask(`/feeds/person?key=${full}`)).toEqual({
      status: 403,
      text: 'Missing or invalid authorization key\n',
    });
  });

  test('the command prints only the token, which is not stored', async () => {
    const { node, ask } = await ourServer();
    const { stdout } = await runCli(node.dataDir, ['server', 'key', 'create', '--name', 'Red Cross', '--read']);
    expect(stdout).toMatch(/^\w+\n$/);
    const feed = await ask(`/feeds/person?key=${stdout.trim()}`);
    expect(feed.status).toBe(200);
    expect(JSON.stringify([feed, await node.store.read.selectFrom('api_keys').selectAll().execute()])).not.toContain(
      stdout.trim(),
    );
    await runCli(node.dataDir, ['server', 'key', 'revoke', 'Red Cross']);
    expect(await listKeys(node.store.read)).toMatchObject([{ name: 'Red Cross', revokedAt: expect.any(Number) }]);
  });
});

describe('reading', () => {
  test('only a full-read key gets the partner view, and search forgives a misspelling', async () => {
    const { get, key, full } = await serverWith([NOOR, personXml('other')]);
    const plain = await key({ read: true });
    for (const path of [
      `/api/read?id=${id('noor')}`,
      '/api/search?q=Nour+Salih',
      `/api/search?id=${id('noor')}&version=1.3`,
      '/feeds/person?skip=1',
    ]) {
      const [partner, ordinary] = [await get(`${path}&key=${full}`), await get(`${path}&key=${plain}`)];
      expect(
        [partner, ordinary].map(({ persons, notes }) => [
          persons.map(({ person }) => person.home_street),
          notes.length,
        ]),
      ).toEqual([
        [['Calle Alta'], 1],
        [[undefined], 1],
      ]);
    }
  });

  test('a restricted record answers as one that does not exist', async () => {
    const { ask, get, acting, full } = await serverWith([NOOR]);
    await restrict(...acting, id('noor'));
    for (const path of [`/api/read?key=${full}&id=`, `/api/search?key=${full}&id=`, '/feeds/note?person_record_id=']) {
      expect(await ask(path + id('noor'))).toEqual(await ask(path + id('nobody')));
    }
    expect((await get(`/api/search?q=Noor&key=${full}`)).records).toEqual([]);
    expect((await get(`/feeds/person?key=${full}`)).records).toEqual([]);
  });

  test('a bad parameter gives 400', async () => {
    const { ask, full } = await serverWith([NOOR]);
    const paths = [
      'api/read?',
      'api/read?id=a.example/x',
      'api/read?id=%00',
      'api/search?',
      `api/search?q=${'a'.repeat(900)}`,
      'feeds/person?version=1.1',
      'feeds/note?skip=-1',
      'feeds/note?min_entry_date=today',
    ];
    for (const path of paths) expect([path, (await ask(`/${path}&key=${full}`)).status]).toEqual([path, 400]);
  });

  test("one person's notes need no key, up to a rate", async () => {
    const { ask, get } = await serverWith([NOOR]);
    const path = `/feeds/note?person_record_id=${id('noor')}`;
    for (let asked = 0; asked < KEYLESS_FEEDS_PER_MINUTE; asked++) expect((await get(path)).notes).toHaveLength(1);
    expect((await ask(path)).status).toBe(429);
  });
});

describe('feeds', () => {
  test('are newest first, 10 by default and 200 at most', async () => {
    const { get, full } = await serverWith(numbered(210));
    expect((await get(`/feeds/person?key=${full}`)).records.map(idOf)).toEqual(
      [209, 208, 207, 206, 205, 204, 203, 202, 201, 200].map(id),
    );
    expect((await get(`/feeds/person?key=${full}&max_results=99999`)).records).toHaveLength(200);
  });

  test('skip misses no one when a record that was served changes between two pages', async () => {
    const { get, full, acting, clock } = await serverWith(numbered(6));
    const page = async (skip: number) =>
      (
        await get(`/feeds/person?key=${full}&min_entry_date=2030-03-01T12:00:00Z&max_results=3&skip=${skip}`)
      ).records.map(idOf);
    expect(await page(0)).toEqual([0, 1, 2].map(id));
    clock.advance(MINUTE);
    await takeDown(...acting, id(0), 'asked');
    expect(await page(3)).toEqual([3, 4, 5].map(id));
    expect(await page(6)).toEqual([id(0)]);
  });

  test('carry each change to what partners may see', async () => {
    const { get, full, acting, clock, node } = await serverWith([
      NOOR,
      personXml('twin', {}, noteXml('death', { status: 'believed_dead' })),
    ]);
    const newsAfter = async (change: () => Promise<unknown>) => {
      clock.advance(MINUTE);
      await change();
      const since = `key=${full}&omit_notes=yes&min_entry_date=${toPfifTime(clock.now())}`;
      return {
        persons: (await get(`/feeds/person?${since}`)).persons.map(({ person }) => person),
        notes: (await get(`/feeds/note?${since}`)).notes.map(({ note }) => note),
      };
    };
    expect((await newsAfter(async () => {})).notes.map((note) => note.status)).toEqual(['believed_alive']);
    expect(await newsAfter(() => releaseDeath(...acting, id('death')))).toMatchObject({
      persons: [],
      notes: [{ status: 'believed_dead' }],
    });

    const flagged = await newsAfter(() => flagNote(...acting, id('death'), 'hoax'));
    expect(flagged.notes.map(({ note_record_id, status, text }) => [note_record_id, status, text])).toEqual([
      [id('death'), undefined, ''],
    ]);

    const withheld = await newsAfter(() => restrict(...acting, id('noor')));
    expect([withheld.persons.map(isPlaceholder), withheld.notes]).toEqual([[true], []]);

    const back = await newsAfter(() => liftRestriction(...acting, id('noor')));
    expect(back).toMatchObject({ persons: [{ full_name: 'Noor Saleh' }], notes: [{ status: 'believed_alive' }] });
    expect(`${back.persons[0]?.source_date}` > `${withheld.persons[0]?.source_date}`).toBe(true);
    await importText(
      node,
      writeDocument(
        { container: 'pfif', version: '1.4' },
        withheld.persons.map((person) => ({ person, notes: [] })),
      ),
    );
    expect(await loadCase(node.registry, id('noor'), 'public')).toBeDefined();

    const merged = await newsAfter(() => merge(...acting, [id('noor'), id('twin')]));
    expect(merged.notes.map((note) => note.linked_person_record_id).sort()).toEqual([id('noor'), id('twin')]);
  });
});

describe('writing', () => {
  test('answers 200 with each refusal, and keeps the rest', async () => {
    const { ask, key, node } = await ourServer();
    const body = pfifXml([
      noteXml('early', { person_record_id: id(1) }),
      personXml('1', { full_name: 'First' }),
      personXml('1', { full_name: 'Last' }, noteXml('death', { status: 'believed_dead' })),
      personXml('b.example/2'),
      personXml('3', { source_date: 'soon' }),
    ]);
    const post = async (token: string) =>
      readWriteReply((await ask(`/api/write?key=${token}`, { method: 'POST', body })).text);
    expect(await post(await key({ write: 'a.example' }))).toEqual({
      person: {
        parsed: 4,
        written: 1,
        skipped: [
          { id: 'b.example/2', error: "Not in authorized domain: 'b.example/2'" },
          { id: id(3), error: expect.stringMatching(/^ValueError: Bad datetime: /) },
        ],
      },
      note: {
        parsed: 2,
        written: 1,
        skipped: [{ id: id('death'), error: 'Not authorized to post notes with the status "believed_dead"' }],
      },
    });
    expect((await loadCase(node.registry, id(1), 'staff'))?.person.full_name).toBe('Last');
    expect((await post(await key({ write: 'a.example', reportDeaths: true }))).note).toEqual({
      parsed: 2,
      written: 2,
      skipped: [],
    });
  });

  test('stores nothing of malformed XML, and refuses a body past the limit', async () => {
    const { ask, key, node, url } = await ourServer();
    const path = `/api/write?key=${await key({ write: 'a.example' })}`;
    const post = (body: string) => ask(path, { method: 'POST', body, headers: { 'content-type': 'application/xml' } });
    for (const body of [
      pfifXml([personXml('1'), personXml('2', { age: '<' })]),
      '<!DOCTYPE a [<!ENTITY b "c">]><a/>',
      '',
    ]) {
      expect(await post(body)).toMatchObject({ status: 400, text: expect.stringMatching(/^Invalid XML: /) });
    }
    expect(await loadCase(node.registry, id(1), 'staff')).toBeUndefined();
    expect((await post(pfifXml([personXml('1')]).padEnd(MAX_WRITE_BYTES))).status).toBe(200);
    const tooLarge = request(url + path, { method: 'POST', headers: { 'content-length': 100 * MAX_WRITE_BYTES } });
    tooLarge.flushHeaders();
    const [answer] = await once(tooLarge, 'response');
    tooLarge.destroy();
    expect(answer.statusCode).toBe(413);
  });
});
