import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { indexOf } from '../../main/matching/search/search-index.ts';
import { openNode } from '../../main/node/node.ts';
import { CLI } from '../support/cli.ts';
import type { InventedPerson } from '../support/invented-people.ts';
import type { Benchmark } from './benchmark.ts';
import { copyRegister, peopleOfRegister, storePeople, usualPersons } from './invented-register.ts';
import { measureCli } from './measured-cli.ts';
import { percentile, type Query, queriesAbout } from './search-load.ts';

const RATE = 300;
const SECONDS = 10;
const WARMING = 3000;
const SENT_BY_CENTRE = 500;
const AT_ONCE = 8;
const agent = new Agent({ keepAlive: true, maxSockets: 512 });
let visitors = 0;

/** Each search comes from another visitor, through the proxy's header, so the rate limits are at work but refuse no one. */
function search(url: string, { text }: Query) {
  const headers = { 'x-forwarded-for': `10.0.${(++visitors >> 8) & 255}.${visitors & 255}` };
  return new Promise<void>((resolve, reject) => {
    get(`${url}/search?${new URLSearchParams({ q: text })}`, { agent, headers }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`A search was answered with ${response.statusCode}.`));
      response.on('end', resolve).resume();
    }).on('error', reject);
  });
}

async function mostPerSecond(url: string, queries: Query[]) {
  const started = performance.now();
  const left = queries.values();
  const visitor = async () => {
    for (const query of left) await search(url, query);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, visitor));
  return (queries.length / (performance.now() - started)) * 1000;
}

/** Searches go out on time whether or not earlier ones were answered, and are timed from when they were due. */
async function waitsAtRate(url: string, queries: Query[]) {
  const started = performance.now();
  const waits = [];
  for (const [at, query] of queries.entries()) {
    const due = started + (at * 1000) / RATE;
    if (due > performance.now()) await sleep(due - performance.now());
    waits.push(search(url, query).then(() => performance.now() - due));
  }
  return Promise.all(waits);
}

function start(dataDir: string, args: string[]) {
  const child = spawn(process.execPath, [CLI, '--data', dataDir, '--json', ...args], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'exit');
  return {
    child,
    async [Symbol.asyncDispose]() {
      child.kill();
      await ended;
    },
  };
}

async function indexed(dataDir: string, added: Iterable<InventedPerson> = []) {
  await using node = await openNode({ dataDir });
  await storePeople(node, added);
  await indexOf(node.registry).catchUp();
  await indexOf(node.registry).saveIfDue();
}

export const benchmark: Benchmark = {
  async run(setting) {
    const { scale, dir } = setting;
    const count = usualPersons(scale);
    const [serverDir, centreDir] = [join(dir, 'server'), join(dir, 'centre')];
    const [warming, timed] = [WARMING, RATE * SECONDS].map((usual) => Math.ceil(usual * Math.min(1, scale * 2))) as [
      number,
      number,
    ];
    const queries = queriesAbout(count, 2 * (warming + timed));
    await indexed(await copyRegister(setting, serverDir));
    await indexed(centreDir, peopleOfRegister(Math.min(count, SENT_BY_CENTRE), 2));

    await using server = start(serverDir, ['server', '--port', '0', '--behind-proxy']);
    const { url } = JSON.parse(String(await once(server.child.stdout, 'data')));
    const { invitation } = measureCli(serverDir, ['server', 'invite', '--name', 'Centre', '--url', url]).result;
    measureCli(centreDir, ['join', invitation]);

    // Each query is about another person.
    await mostPerSecond(url, queries.splice(0, warming));
    const most = await mostPerSecond(url, queries.splice(0, warming));
    const quiet = await waitsAtRate(url, queries.splice(0, timed));

    await using centre = start(centreDir, ['sync']);
    // A real centre has a computer of its own.
    setPriority(centre.child.pid as number, constants.priority.PRIORITY_LOW);
    const syncing = await waitsAtRate(url, queries);
    assert.ok(!centre.child.exitCode, 'The sync failed.');
    agent.destroy();

    const p99 = percentile(syncing, 0.99);
    return [
      {
        what: `public searches of ${count.toLocaleString('en')} persons, most that one process answers`,
        value: most,
        unit: 'a second',
      },
      {
        what: `at ${RATE} a second while a centre sends ${SENT_BY_CENTRE} persons and fetches all, p99`,
        value: p99,
        unit: 'ms',
        baseline: { what: 'with no sync', value: percentile(quiet, 0.99) },
        target: { text: 'under 250 ms at 100,000', met: p99 < 250 },
      },
    ];
  },
};
