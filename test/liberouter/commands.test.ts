import { expect, test, vi } from 'vitest';
import * as routerFeature from '../../main/console/features/router.ts';
import { PHONE_SERVICE } from '../../main/liberouter/services.ts';
import { routerApi } from '../../shared/api/router.ts';
import { parseRouterAddress } from '../../shared/router-address.ts';
import { runCli } from '../support/cli.ts';
import { testConsole } from '../support/console.ts';
import { tempDir } from '../support/nodes.ts';
import { eventually, phoneNote, phonePerson, testRouter } from '../support/routers.ts';

test.each([
  ['tcpcl://Router.local', 'tcpcl://router.local:7895'],
  [' 10.0.0.7 ', 'tcpcl://10.0.0.7:7895'],
  ['scampi://localhost/', 'scampi://localhost:7744'],
  ['tcpcl://[::1]:99', 'tcpcl://[::1]:99'],
  ['scampi://localhost?files=/srv/router', 'scampi://localhost:7744?files=/srv/router'],
])('the address %s means %s', (typed, url) => expect(parseRouterAddress(typed).url).toBe(url));

test.each([
  '',
  'http://host',
  'tcpcl://',
  'tcpcl://host:0',
  'tcpcl://host:99999',
  'tcpcl://u@host',
  'tcpcl://host/path',
  'tcpcl://host?files=/x',
  'a'.repeat(2000),
])('address %# is refused', (typed) => expect(() => parseRouterAddress(typed)).toThrow(/is not a router address/));

test('router sync reports what moved, and its exit code tells refusals from failures', async () => {
  const [dir, router] = [tempDir(), await testRouter()];
  router.phone.register(phonePerson(1), [phoneNote(1, 1)]);
  router.publish(PHONE_SERVICE, new Map([['records', Buffer.from('not Java')]]));
  const first = await runCli(dir, ['router', 'sync', router.url, '--json']);
  expect(first.code).toBe(3);
  expect(first.stderr).toMatch(/Refused bundle \w{40}: phone record, byte 0: not a Java serialisation stream/);
  expect(JSON.parse(first.stdout)).toMatchObject({
    router: router.eid,
    complete: true,
    received: { persons: 1, notes: 1, refused: 1 },
  });
  expect(await runCli(dir, ['router', 'sync', router.url])).toMatchObject({
    code: 0,
    stdout: 'The router had nothing new.\nHanded over: nothing.\n',
  });
  expect((await runCli(dir, ['router', 'sync', 'http://router'])).code).toBe(2);
  await router.close();
  expect(await runCli(dir, ['router', 'sync', router.url])).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('Nothing listens'),
  });
});

test('a console dials nothing until told, follows its settings, and listens where asked', async () => {
  vi.stubEnv('PEOPLE_FINDER_LISTEN_HOST', '127.0.0.1');
  const [centre, router] = [await testConsole({ features: [routerFeature], flags: { listen: 0 } }), await testRouter()];
  router.phone.register(phonePerson(1));
  const coordinator = await centre.signIn('coordinator');
  const status = () => coordinator.call(routerApi.status, undefined);
  expect(await status()).toMatchObject({ routers: [], visits: [], listening: { isFixed: true } });
  await expect(coordinator.call(routerApi.saveSettings, { addresses: ['http://router'] })).rejects.toThrow(
    /not a router address/,
  );

  await coordinator.call(routerApi.saveSettings, { addresses: [router.url, router.url] });
  await eventually(async () =>
    expect(await status()).toMatchObject({
      routers: [{ isLinked: true }],
      visits: [{ quiet: true, received: { persons: 1 } }],
    }),
  );
  await coordinator.call(routerApi.block, { source: router.eid, reason: 'false reports' });
  await eventually(async () => expect((await status()).routers[0]?.failure?.code).toBe('router-blocked'));
  await coordinator.call(routerApi.unblock, { source: router.eid });
  await eventually(async () => expect((await status()).routers[0]?.isLinked).toBe(true));
  await coordinator.call(routerApi.saveSettings, { addresses: [] });
  expect(await status()).toMatchObject({ routers: [], visits: [] });
});
