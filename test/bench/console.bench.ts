import { startEngine } from '../../main/console/engine.ts';
import * as people from '../../main/console/features/people.ts';
import * as person from '../../main/console/features/person.ts';
import { openNode } from '../../main/node/node.ts';
import { MAX_LISTED_PEOPLE, PEOPLE_PAGE_SIZE, peopleApi } from '../../shared/api/people.ts';
import { personApi } from '../../shared/api/person.ts';
import { apiClient } from '../support/console-client.ts';
import type { Benchmark, Figure } from './benchmark.ts';
import { copyRegister, usualPersons } from './invented-register.ts';

const ROUNDS = 9;

async function medianMs(what: string, call: () => Promise<unknown>): Promise<Figure> {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    await call();
    times.push(performance.now() - start);
  }
  return { what, value: times.sort((a, b) => a - b)[ROUNDS >> 1] ?? 0, unit: 'ms' };
}

/** What the overview, the list and a person's page wait for, over HTTP. */
export const benchmark: Benchmark = {
  async run(setting) {
    const count = usualPersons(setting.scale);
    await using node = await openNode({ dataDir: await copyRegister(setting, setting.dir) });
    await using engine = await startEngine(node, { port: 0, features: [people, person] });
    engine.host.provide('sessions', {
      resolve: () => ({ ...node.registry.centre, name: 'Benchmark', role: 'volunteer' }),
    });
    const { call } = apiClient(engine, 'benchmark');
    const pageOf = (page: number, filter = {}) => call(peopleApi.page, { filter, order: 'name', page });
    const lastPage = Math.floor((Math.min(count, MAX_LISTED_PEOPLE) - 1) / PEOPLE_PAGE_SIZE);
    const filter = { statuses: ['believed_missing' as const], place: 'Orihuela' };
    const id = (await pageOf(0))[0]?.id ?? '';
    return [
      await medianMs(`overview of ${count.toLocaleString('en')} people`, () => call(peopleApi.overview)),
      await medianMs('open the list', () => Promise.all([call(peopleApi.count, { filter: {} }), pageOf(0)])),
      await medianMs('jump to its end', () => pageOf(lastPage)),
      await medianMs('filter by status and place', () =>
        Promise.all([call(peopleApi.count, { filter }), pageOf(0, filter)]),
      ),
      await medianMs('open a person', () => call(personApi.get, { id })),
    ];
  },
};
