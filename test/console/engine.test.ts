import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { startCentre } from '../../main/console/centre.ts';
import { startEngine } from '../../main/console/engine.ts';
import type { ConsoleHost } from '../../main/console/host.ts';
import { linkToRunningConsole } from '../../main/console/running-console.ts';
import { registerPerson } from '../../main/registry/author-actions.ts';
import { appApi } from '../../shared/api/app.ts';
import { call, defineApi, download, upload } from '../../shared/api/contract.ts';
import { type Job, jobsApi } from '../../shared/api/jobs.ts';
import { apiClient, testConsole } from '../support/console.ts';
import { tempDir, testNode } from '../support/nodes.ts';

const api = defineApi('trial', {
  wait: call('volunteer', z.void()).returns<Job>(),
  crash: call('volunteer', z.object({ count: z.int() })).returns(),
  echo: upload('volunteer', z.string()).returns<string>(),
  file: download('volunteer', z.string()),
});

function register(host: ConsoleHost) {
  host.handle(api.wait, (_input, { signer }) =>
    host.startJob(signer, async ({ signal, report }) => {
      report({ done: 1, total: 4 });
      await once(signal, 'abort');
      signal.throwIfAborted();
    }),
  );
  host.handle(api.crash, () => {
    throw new TypeError('a fault of ours');
  });
  host.handleUpload(api.echo, async (name, body) => `${name}: ${await text(body)}`);
  host.handleDownload(api.file, (fileName) => ({ fileName, contentType: 'text/plain', body: 'content' }));
}
const features = [{ register }];

test('a job reports progress, and only its owner can follow or cancel it', async () => {
  const { signIn } = await testConsole({ features });
  const [owner, other] = [await signIn('volunteer'), await signIn('coordinator')];
  const job = await owner.call(api.wait);
  expect(await owner.call(jobsApi.state, job)).toEqual({ state: 'running', progress: { done: 1, total: 4 } });
  await expect(other.call(jobsApi.cancel, job)).rejects.toMatchObject({ code: 'unknown-job' });
  await owner.call(jobsApi.cancel, job);
  expect(await owner.call(jobsApi.state, job)).toEqual({ state: 'cancelled' });
});

test('bad input names its field, a fault is reported, and files travel both ways under any name', async () => {
  const reportError = vi.fn();
  const staff = await (await testConsole({ features, reportError })).signIn('volunteer');
  await expect(staff.call(api.crash, { count: 0.5 })).rejects.toMatchObject({
    code: 'invalid-input',
    message: expect.stringContaining('count'),
  });
  expect(reportError).not.toHaveBeenCalled();
  await expect(staff.call(api.crash, { count: 1 })).rejects.toMatchObject({ code: 'unexpected' });
  expect(reportError).toHaveBeenCalledOnce();

  expect(await staff.upload(api.echo, 'قائمة.csv', 'a,b')).toBe('قائمة.csv: a,b');
  const saved = await staff.download(api.file, 'a"\r\nb: ñ');
  expect(saved.headers.get('content-disposition')).toBe("attachment; filename*=UTF-8''a%22%0D%0Ab%3A%20%C3%B1");
  expect(await saved.text()).toBe('content');
});

test('features hear of a write through another connection, and a taken port is refused by name', async () => {
  const changed = vi.fn();
  const { node, engine } = await testConsole({ features: [{ register: (host) => host.onRecordsChanged(changed) }] });
  const { registry } = await testNode({ dataDir: node.dataDir });
  await registerPerson(registry, registry.centre, { person: { full_name: 'Inés Roca' } });
  await vi.waitFor(() => expect(changed).toHaveBeenCalled(), 30_000);
  await expect(startEngine(node, { features: [], port: engine.port })).rejects.toMatchObject({
    code: 'port-unavailable',
  });
});

test('a centre can be found while it runs, and comes back from a restart at the same address', async () => {
  const dataDir = tempDir();
  const centre = await startCentre({ dataDir, features: [] });
  const first = centre.engine;
  expect(await linkToRunningConsole(dataDir)).toContain(`${first.origin}/#code=`);

  const whileClosed = vi.fn(async () => undefined);
  first.host.restart(whileClosed);
  await vi.waitFor(() => expect(centre.engine).not.toBe(first), 30_000);
  expect(whileClosed).toHaveBeenCalledOnce();
  expect(await apiClient(first).call(appApi.info)).toMatchObject({ demo: false });

  await centre.close();
  expect(await linkToRunningConsole(dataDir)).toBeUndefined();
});
