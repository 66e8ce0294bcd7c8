import { createPrivateKey, createPublicKey } from 'node:crypto';
import { expect, test } from 'vitest';
import * as people from '../../main/console/features/people.ts';
import { Jobs } from '../../main/console/jobs.ts';
import { renameCentre } from '../../main/node/node.ts';
import { peopleAt } from '../../main/places/people-on-map.ts';
import { issueCertificate } from '../../main/trust/certificates.ts';
import { accountsApi } from '../../shared/api/accounts.ts';
import { certificatesApi } from '../../shared/api/certificates.ts';
import { duplicatesApi } from '../../shared/api/duplicates.ts';
import { UNPLACED } from '../../shared/api/map.ts';
import { peopleApi } from '../../shared/api/people.ts';
import { personFieldsSchema } from '../../shared/api/person.ts';
import { printoutsApi } from '../../shared/api/printouts.ts';
import { faultOfPassphrase } from '../../shared/passphrase.ts';
import { routerSettingsSchema } from '../../shared/router-settings.ts';
import { YEAR } from '../../shared/time.ts';
import { testConsole } from '../support/console.ts';
import { testNode } from '../support/nodes.ts';
import { aPerson, imported } from '../support/records.ts';

const routers = { addresses: [], listenPort: null, budget: 0 };

test.each([
  ['a line of the form', 300, personFieldsSchema, (n) => ({ given_name: 'x'.repeat(n) })],
  [
    'a reason on the review screen',
    1000,
    duplicatesApi.different.input,
    (n) => ({ ids: ['a', 'b'], reason: 'x'.repeat(n) }),
  ],
  ['pages of the list of people', 1666, peopleApi.page.input, (page) => ({ filter: {}, order: 'name', page })],
  ['posters', 100, printoutsApi.posters.input, (n) => ({ ids: Array(n).fill('x.org/1') })],
  ['router addresses', 16, routerSettingsSchema, (n) => ({ ...routers, addresses: Array(n).fill('tcpcl://a') })],
  ['the budget of bundles', 4000, routerSettingsSchema, (budget) => ({ ...routers, budget })],
  ['idle minutes', 120, accountsApi.setIdleMinutes.input, (minutes) => minutes],
  ['days of validity', 3650, certificatesApi.renew.input, (days) => ({ serial: '01', days })],
])('%s: %i at most', (_, limit, schema, inputOf) => {
  expect(schema.safeParse(inputOf(limit)).error).toBeUndefined();
  expect(schema.safeParse(inputOf(100 * limit)).error?.issues).toMatchObject([{ code: 'too_big' }]);
});

test('characters of a passphrase', () => {
  const faults = [7, 8, 256, 100_000].map((length) => faultOfPassphrase(''.padEnd(length, 'heron-')));
  expect(faults).toEqual(['short', undefined, undefined, 'long']);
});

test('bits of a certified key, whose refusal harms no other key', async () => {
  const { identity, clock, registry } = await testNode();
  const ownKey = registry.centre.privateKey.export({ type: 'pkcs8', format: 'pem' });
  const certify = (bits: number) => {
    const n = Buffer.alloc(bits / 8, 0xff).toString('base64url');
    const publicKey = createPublicKey({ format: 'jwk', key: { kty: 'RSA', n, e: 'AQAB' } });
    const validity = { notBefore: clock.now(), notAfter: clock.now() + YEAR };
    return issueCertificate(identity, { name: 'Ana', role: 'volunteer', publicKey, ...validity });
  };
  expect([certify(2048).name, certify(8192).name]).toEqual(['Ana', 'Ana']);
  expect(() => certify(2040)).toThrow('2048 to 8192 bits');
  expect(() => certify(32_768)).toThrow('2048 to 8192 bits');
  expect(createPrivateKey(ownKey).type).toBe('private');
});

test("characters of the centre's name", async () => {
  const node = await testNode();
  await renameCentre(node, 'م'.repeat(200));
  await expect(renameCentre(node, 'م'.repeat(20_000))).rejects.toThrow('at most 200 characters');
  expect(node.identity.certificate.name).toHaveLength(200);
});

test('matches of a search, and people at one point of the map', async () => {
  const { node, signIn } = await testConsole({ features: [people] });
  const volunteer = await signIn('volunteer');
  const shownAfterAdding = async (count: number) => {
    await imported(
      node,
      Array.from({ length: count }, (_, n) => aPerson(`x.org/${count}.${n}`)),
    );
    const { hits } = await volunteer.call(peopleApi.search, { filter: {}, query: 'Ilka Varga' });
    return [hits.length, (await peopleAt(node, { audience: 'staff', filter: {} }, UNPLACED)).length];
  };
  expect(await shownAfterAdding(99)).toEqual([99, 99]);
  expect(await shownAfterAdding(900)).toEqual([100, 100]);
});

test('kept results of long tasks', async () => {
  const owner = (await testNode()).registry.centre;
  const keptOf = async (count: number) => {
    const jobs = new Jobs(() => {});
    const ids: string[] = [];
    for (let n = 0; n <= count; n++) {
      ids.push(jobs.start(owner, async () => n).jobId);
      await jobs.cancelAll();
    }
    return ids.slice(0, -1).flatMap((id) => {
      try {
        return jobs.stateOf(id, owner);
      } catch {
        return [];
      }
    });
  };
  const done = (from: number) => Array.from({ length: 50 }, (_, n) => ({ state: 'done', result: from + n }));
  expect([await keptOf(50), await keptOf(1000)]).toEqual([done(0), done(950)]);
});
