import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { addNote, editPerson, registerPerson } from '../../main/registry/author-actions.ts';
import { streamCases } from '../../main/registry/cases.ts';
import { merge, unmerge } from '../../main/registry/merge-actions.ts';
import { restrict } from '../../main/registry/staff-actions.ts';
import { Failure } from '../../shared/failure.ts';
import { digestsOf, stayLinked, testCentre, testLink, testServer } from '../support/deployment.ts';
import { createRandom } from '../support/invented-people.ts';

const patience = { handshakeMs: 1500, frameMs: 1500, answerMs: 10_000 };

test.each([1, 2])(
  'three consoles and a server agree through links that delay, stall, damage and cut (seed %d)',
  async (seed) => {
    const random = createRandom(seed);
    const server = await testServer({ patience });
    const nodes = [server.node];
    const troubles: unknown[] = [];
    for (let index = 0; index < 3; index++) {
      const link = await testLink(server.url);
      const centre = await testCentre(server, { url: link.url });
      const luck = createRandom(seed * 10 + index);
      link.conditions = {
        roundTripMs: luck.between(0, 30),
        fault: () => ({
          kind: luck.pick(['cut', 'cut', 'flip', 'stall'] as const),
          afterBytes: luck.between(100, 15_000),
        }),
      };
      stayLinked(centre, { patience, onProblem: (problem) => troubles.push(problem) });
      nodes.push(centre);
    }

    const own = new Map(nodes.map((node) => [node, [] as string[]]));
    for (let step = 0; step < 80; step++) {
      const node = random.pick(nodes);
      const { registry } = node;
      const known = (
        await node.store.read.selectFrom('persons').select('id').where('entry_seq', 'is not', null).execute()
      ).map(({ id }) => id);
      const person = { full_name: `Person ${step}` };
      const register = async () => own.get(node).push((await registerPerson(registry, registry.centre, { person })).id);
      const actions = [
        register,
        () => editPerson(registry, registry.centre, random.pick(own.get(node)), { person }),
        () =>
          addNote(registry, registry.centre, random.pick(known), {
            author_name: 'Desk',
            text: `Step ${step}`,
            status: 'believed_alive',
          }),
        () => merge(registry, registry.centre, [random.pick(known), random.pick(known)]),
        () => (random.chance(0.5) ? unmerge : restrict)(registry, registry.centre, random.pick(known)),
      ];
      // An act that makes no sense where it lands, such as merging a record with itself, is refused.
      await (own.get(node).length === 0 ? register : random.pick(actions))().catch((error) =>
        expect(error).toBeInstanceOf(Failure),
      );
      await sleep(15);
    }

    await expect.poll(() => digestsOf(...nodes), { timeout: 60_000, interval: 100 }).toHaveLength(1);
    const views = await Promise.all(
      nodes.map(async ({ registry }) =>
        (await Array.fromAsync(streamCases(registry, 'staff')))
          .flat()
          .map(({ ids, person, notes, status, restricted }) =>
            JSON.stringify([ids, person.full_name, notes.length, status, restricted]),
          )
          .sort(),
      ),
    );
    expect(views[0].length).toBeGreaterThan(3);
    for (const view of views) expect(view).toEqual(views[0]);
    expect(troubles.length).toBeGreaterThan(2);
    expect(troubles.filter((trouble) => !(trouble instanceof Failure))).toEqual([]);
  },
);
