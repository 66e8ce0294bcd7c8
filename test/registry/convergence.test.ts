import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../main/demo/random.ts';
import { replaceIdentity } from '../../main/node/identity.ts';
import { type Node, openNode } from '../../main/node/node.ts';
import { addNote, deletePerson, editPerson, registerPerson } from '../../main/registry/author-actions.ts';
import { addAnchor, adoptWork, revokeKey } from '../../main/registry/authority-actions.ts';
import { streamCases } from '../../main/registry/cases.ts';
import { checkRegistry } from '../../main/registry/check.ts';
import { markDifferent, merge, unmerge } from '../../main/registry/merge-actions.ts';
import { blockSource, reinstateSource, withdrawImport } from '../../main/registry/source-actions.ts';
import {
  extend,
  flagNote,
  liftRestriction,
  restore,
  restrict,
  takeDown,
  vouch,
} from '../../main/registry/staff-actions.ts';
import { type Authority, createAuthority } from '../../main/trust/certificates.ts';
import { generatePrivateKey, type Signer } from '../../main/trust/keys.ts';
import { STATUSES } from '../../pfif/model.ts';
import { Failure } from '../../shared/failure.ts';
import { HOUR } from '../../shared/time.ts';
import { allBatches, deliver, tempDir, testClock, testStaff } from '../support/nodes.ts';
import { aNote, aPerson, fromPhone, imported } from '../support/records.ts';

interface Step {
  node: Node;
  other: Node;
  staff: Signer;
  /** Two of the ids so far. */
  a: string;
  b: string;
  n: number;
  ids: string[];
}

const ACTIONS: ((step: Step) => Promise<unknown>)[] = [
  async ({ node, staff, n, ids }) =>
    ids.push((await registerPerson(node.registry, staff, { person: { full_name: `Person ${n}` } })).id),
  ({ node, staff, a, n }) => editPerson(node.registry, staff, a, { person: { full_name: `Edited ${n}` } }),
  ({ node, staff, a, n }) => addNote(node.registry, staff, a, { text: `${n}`, status: STATUSES[n % STATUSES.length] }),
  ({ node, a, n }) => fromPhone(node, [aPerson(a, { age: n % 3 ? `${n % 3}` : undefined })], `router ${n % 2}`),
  ({ node, a, n }) =>
    fromPhone(node, [aNote(`scampi-people-finder/9${n % 2}`, a, { status: 'believed_dead' })], `router ${n % 2}`),
  ({ node, a, n }) =>
    imported(node, [aPerson(a, { age: `${n}`, source_date: `2030-02-0${1 + (n % 3)}T00:00:00Z` })], `file ${n % 2}`),
  ({ node, staff, a }) => vouch(node.registry, staff, a),
  ({ node, staff, a }) => deletePerson(node.registry, staff, a),
  ({ node, staff, a }) => takeDown(node.registry, staff, a, 'asked'),
  ({ node, staff, a }) => restore(node.registry, staff, a),
  ({ node, staff, a }) => restrict(node.registry, staff, a),
  ({ node, staff, a }) => liftRestriction(node.registry, staff, a),
  ({ node, staff, a }) => extend(node.registry, staff, a),
  ({ node, staff, n }) => flagNote(node.registry, staff, `scampi-people-finder/9${n % 2}`, 'a hoax'),
  ({ node, staff, a, b }) => merge(node.registry, staff, [a, b]),
  ({ node, staff, a, b }) => merge(node.registry, staff, [b, a]),
  ({ node, staff, a, b }) => markDifferent(node.registry, staff, [a, b]),
  ({ node, staff, a }) => unmerge(node.registry, staff, a),
  ({ node, staff, n }) => withdrawImport(node.registry, staff, `file ${n % 2}`),
  ({ node, staff, n }) => (n % 3 ? blockSource : reinstateSource)(node.registry, staff, `router ${n % 2}`),
  ({ node, staff, n }) =>
    revokeKey(
      node.registry,
      node.registry.centre,
      staff.fingerprint,
      n % 2 ? {} : { distrustSince: node.clock.now() - 5 * HOUR },
    ),
  ({ node, staff }) => adoptWork(node.registry, node.registry.centre, staff.fingerprint),
  ({ node, other }) => deliver(node, other),
  ({ node, other }) => deliver(other, node),
];

async function stateOf({ registry, store }: Node) {
  const cases = (await Array.fromAsync(streamCases(registry, 'staff'))).flat().sort((a, b) => (a.id < b.id ? -1 : 1));
  const rows = await store.read.selectFrom('persons').selectAll().orderBy('id').execute();
  const local = ['entry_date', 'num', 'changed', 'entry_seq', 'hidden_since'];
  return JSON.parse(JSON.stringify({ cases, rows }, (key, value) => (local.includes(key) ? undefined : value)));
}

test('every order of delivery, with repeats, gives the same state', async () => {
  const identities = await Promise.all(
    ['North', 'South', 'Observer'].map(async (name) => {
      const privateKey = await generatePrivateKey();
      return { privateKey, certificate: createAuthority({ name, role: 'centre', privateKey, now: 0 }) };
    }),
  );
  const keys = await Promise.all([0, 1, 2, 3].map(() => generatePrivateKey()));
  const step = fc.tuple(fc.nat(ACTIONS.length - 1), fc.nat(3), fc.nat(99), fc.nat(99), fc.nat(99));

  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 40, maxLength: 60 }), fc.nat(), async (steps, seed) => {
      const random = createRandom(seed).next;
      const clock = testClock();
      await using opened = new AsyncDisposableStack();
      const open = async (index: number) => {
        const [dataDir, own] = [tempDir(), identities[index] as Authority];
        await replaceIdentity(
          dataDir,
          own.privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
          own.certificate.pem,
        );
        const node = opened.use(await openNode({ dataDir, clock }));
        for (const { certificate } of identities) await addAnchor(node.registry, certificate.pem);
        return node;
      };
      const centres = [await open(0), await open(1)] as const;
      const staff = await Promise.all(
        keys.map((key, index) =>
          testStaff(centres[index % 2] as Node, index < 3 ? 'coordinator' : 'volunteer', 'Staff', key),
        ),
      );
      const ids = ['scampi-people-finder/1', 'scampi-people-finder/2', 'x.org/1'];
      for (const node of centres)
        await fromPhone(
          node,
          ids.slice(0, 2).map((id) => aPerson(id)),
        );
      for (const [action, who, a, b, n] of steps) {
        const [node, other] = who % 2 ? centres.toReversed() : centres;
        clock.advance((n % 2) * HOUR);
        await ACTIONS[action]?.({
          node,
          other,
          staff: staff[who],
          a: ids[a % ids.length],
          b: ids[b % ids.length],
          n,
          ids,
        } as Step).catch((error) => {
          if (!(error instanceof Failure)) throw error;
        });
      }
      await deliver(centres[0], centres[1]);
      await deliver(centres[1], centres[0]);
      const expected = await stateOf(centres[0]);
      expect(await stateOf(centres[1])).toEqual(expected);

      const batches = await allBatches(centres[0]);
      const shuffled = [...batches, ...batches.slice(0, 10)]
        .map((batch) => ({ batch, order: random() }))
        .sort((x, y) => x.order - y.order);
      const observer = await open(2);
      while (shuffled.length > 0)
        await observer.registry.receive(
          shuffled.splice(0, 1 + Math.floor(random() * 3)).map(({ batch }) => batch),
          'test',
        );
      expect(await stateOf(observer)).toEqual(expected);
      expect(await checkRegistry(observer.registry)).toMatchObject({ ok: true, repaired: 0 });
    }),
    { seed: 20_301, numRuns: Number(process.env.PEOPLE_FINDER_RUNS ?? 12), endOnFailure: true },
  );
});
