import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { backupKeyFrom, decrypt, encrypt, MAGIC } from '../../main/backup/encryption.ts';
import { followPartner } from '../../main/server/partners/follow.ts';
import { findPartner, savePartner } from '../../main/server/partners/partner-list.ts';
import { readTables } from '../../main/sheets/columns/find-tables.ts';
import type { Grid } from '../../main/sheets/grid/grid.ts';
import { toPfifTime } from '../../pfif/model.ts';
import { personXml, pfifXml } from '../pfif/documents.ts';
import { testNode } from '../support/nodes.ts';

test('rows of a list', async () => {
  const peopleAmong = async (count: number) => {
    async function* read() {
      for (let first = 1; first <= count; first += 1000) {
        const rows = Array.from({ length: 1000 }, (_, n) => ({
          number: first + n,
          cells: [first + n > 1 ? 'pia' : 'Name'],
        }));
        yield { rows, fraction: 0 };
      }
    }
    const sheets = [{ name: '', isHidden: false, read }];
    const grid: Grid = { format: 'csv', sheets, questions: [], warnings: [], close() {} };
    let people = 0;
    for await (const { rows } of readTables(grid, { choices: {}, remembered: {} })) people += rows.length;
    return people;
  };
  expect(await peopleAmong(2_000_000)).toBe(1_999_999);
  await expect(peopleAmong(Number.POSITIVE_INFINITY)).rejects.toThrow('more than 2,000,000 rows');
});

test("scrypt's work for a backup", async () => {
  const sealed = await buffer(encrypt(Readable.from([Buffer.from('Pia')]), await backupKeyFrom('three rivers', 18)));
  const open = () => buffer(decrypt(Readable.from([sealed]), { passphrase: () => 'three rivers' }));
  expect(String(await open())).toBe('Pia');
  sealed.writeUInt8(40, MAGIC.length + 1);
  await expect(open()).rejects.toMatchObject({ code: 'damaged-backup' });
});

test('pages of a feed that never ends', async () => {
  // The real limit takes a minute to reach.
  const smaller = process.env.PEOPLE_FINDER_FULL_LIMITS ? undefined : 20;
  const limit = smaller ?? 10_000;
  let pages = 0;
  const server = createServer((request, response) => {
    const isPersons = request.url?.startsWith('/feeds/person');
    response.end(pfifXml(isPersons ? [personXml('1', { entry_date: toPfifTime(++pages * 1000) })] : []));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const node = await testNode();
  const partner = await savePartner(node, { name: 'other', url, follow: true, everyMinutes: 5 });
  await followPartner(node, partner, { persons: 0, notes: 0, refused: 0 }, new AbortController().signal, smaller);
  expect(pages).toBe(limit);
  expect((await findPartner(node.store.read, 'other')).person_date).toBe(toPfifTime(limit * 1000));
});
