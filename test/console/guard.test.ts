import { once } from 'node:events';
import { request } from 'node:http';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import type { Engine } from '../../main/console/engine.ts';
import { MAX_CALL_BYTES } from '../../main/console/http-app.ts';
import { appApi } from '../../shared/api/app.ts';
import { defineEvent, EVENTS_PROTOCOL, SECRET_HEADER, SESSION_HEADER } from '../../shared/api/contract.ts';
import { hasRole, ROLES } from '../../shared/roles.ts';
import { testConsole } from '../support/console.ts';

/** Plain HTTP, because fetch will not send a Host of our choosing. Gives the status and the failure's code. */
function send(
  engine: Engine,
  { method, url }: { method: string; url: string },
  headers: Record<string, string> = {},
  body?: string,
) {
  return new Promise<string>((resolve, reject) => {
    const path = url.replace(/:\w+|\*/g, 'x');
    const sent = request(
      { host: '127.0.0.1', port: engine.port, method, path, headers, agent: false },
      async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        resolve(`${response.statusCode} ${/"code":"([\w-]+)"/.exec(text)?.[1] ?? ''}`.trim());
      },
    );
    sent.on('error', reject).end(body);
  });
}

function openEvents(engine: Engine, secret: string, origin?: string) {
  return new WebSocket(`ws://127.0.0.1:${engine.port}/api/events`, [EVENTS_PROTOCOL, secret], { origin });
}

test('every endpoint refuses a call without the secret, from another origin or host, or above the role', async () => {
  const { engine, signIn } = await testConsole();
  const staff = await Promise.all(ROLES.map((role) => signIn(role)));
  const withSecret = { [SECRET_HEADER]: engine.secret };
  const senior = { [SESSION_HEADER]: staff[2]?.token ?? '' };
  expect(engine.routes.map(({ url }) => url)).toEqual(
    expect.arrayContaining(['/api/person.takeDown', '/api/files/photos/:hash']),
  );

  for (const route of engine.routes) {
    const expectRefusal = async (headers: Record<string, string>, refusal: string) =>
      expect(await send(engine, route, headers), route.url).toBe(refusal);
    await expectRefusal(senior, '401 wrong-secret');
    await expectRefusal({ ...senior, [SECRET_HEADER]: `${engine.secret}x` }, '401 wrong-secret');
    await expectRefusal({ ...senior, ...withSecret, origin: 'http://elsewhere.example' }, '403 foreign-origin');
    await expectRefusal({ ...senior, ...withSecret, host: `elsewhere.example:${engine.port}` }, '403 foreign-host');
    const { access } = route;
    if (access === 'anyone') continue;
    await expectRefusal(withSecret, '401 not-signed-in');
    await expectRefusal({ ...withSecret, [SESSION_HEADER]: 'made-up' }, '401 not-signed-in');
    for (const { token } of staff.filter(({ signer }) => !hasRole(signer.role, access))) {
      await expectRefusal({ ...withSecret, [SESSION_HEADER]: token }, '403 role-too-low');
    }
  }
});

test('an origin that only resembles our own is refused', async () => {
  const { engine } = await testConsole({ features: [] });
  const info = { method: 'POST', url: '/api/app.info' };
  const from = (origin: string) => send(engine, info, { [SECRET_HEADER]: engine.secret, origin });
  expect(await from(engine.origin)).toBe('200');
  for (const origin of ['null', `${engine.origin}0`, `${engine.origin}.elsewhere.example`, 'http://127.0.0.1']) {
    expect(await from(origin), origin).toBe('403 foreign-origin');
  }
});

test('a link lets one browser in, once', async () => {
  const { engine } = await testConsole({ features: [] });
  const launch = { method: 'POST', url: `/launch/${engine.newLink().split('#code=')[1]}` };
  expect(await send(engine, launch, { origin: 'http://elsewhere.example' })).toBe('403 foreign-origin');
  expect(await send(engine, launch)).toBe('200');
  expect(await send(engine, launch)).toBe('401 wrong-secret');
});

test('a call is taken just below the size limit, and refused unread far above it', async () => {
  const { engine } = await testConsole({ features: [] });
  const info = { method: 'POST', url: '/api/app.info' };
  const headers = { [SECRET_HEADER]: engine.secret, 'content-type': 'application/json' };
  expect(await send(engine, info, headers, '{}'.padEnd(MAX_CALL_BYTES - 1))).toBe('200');
  expect(await send(engine, info, { ...headers, 'content-length': String(MAX_CALL_BYTES * 100) }, '{')).toBe(
    '413 request-too-large',
  );
  expect(await send(engine, info, headers, '{"input":')).toBe('400 invalid-input');
});

test('events need the secret and our origin, and reach only the roles that they are meant for', async () => {
  const { engine, signIn, anyone } = await testConsole({ features: [] });
  expect(String((await once(openEvents(engine, 'wrong'), 'error'))[0])).toContain('401');
  expect(String((await once(openEvents(engine, engine.secret, 'http://elsewhere.example'), 'error'))[0])).toContain(
    '403',
  );

  const volunteer = await signIn('volunteer');
  const socket = openEvents(engine, engine.secret);
  const heard: string[] = [];
  socket.on('message', (message) => heard.push(JSON.parse(String(message)).name));
  await once(socket, 'open');
  socket.send(volunteer.token);
  await anyone.call(appApi.info);
  const announce = async (round: string) => {
    for (const access of ['caseworker', 'volunteer', 'anyone'] as const)
      engine.host.emit(defineEvent(`${round} ${access}`, access), undefined);
    await expect.poll(() => heard).toContain(`${round} anyone`);
    await anyone.call(appApi.info);
  };
  await announce('open');
  volunteer.endSession();
  await announce('locked');
  expect(heard.filter((name) => name.includes(' ')).sort()).toEqual(['locked anyone', 'open anyone', 'open volunteer']);
});
