import { expect } from 'vitest';
import { registerPerson } from '../../main/registry/author-actions.ts';
import { systemClock } from '../../main/registry/clock.ts';
import { revokeCentre } from '../../main/server/revoke-centre.ts';
import { listServers } from '../../main/sync/peers.ts';
import { HOUR } from '../../shared/time.ts';
import { browserTest, expectAccessible, goTo, openConsole, screenshot } from '../support/browser.ts';
import { testConsole } from '../support/console.ts';
import { addPersons, sync, testCentre, testLink, testServer } from '../support/deployment.ts';
import { testNode } from '../support/nodes.ts';

browserTest('a coordinator joins a server, and sees what it has through an outage and a revocation', async () => {
  let serverAhead = 0;
  const server = await testServer({
    node: await testNode({ clock: { ...systemClock, now: () => Date.now() + serverAhead } }),
  });
  const link = await testLink(server.url);
  const other = await testCentre(server, { name: 'Almoradí sports hall' });
  await addPersons(other, 20, 1);
  await sync(other);
  const centre = await testConsole();
  const { registry, store } = centre.node;
  const coordinator = await centre.signIn('coordinator');
  const page = await openConsole(centre, { as: coordinator, path: '/links' });
  const check = async (name: string, shown = page) => {
    await screenshot(shown, `links-${name}`);
    await expectAccessible(shown);
  };
  await page.getByText('This centre works on its own').waitFor();
  await screenshot(page, 'links-empty');

  const invitation = await server.invite('Rojales town hall', link.url);
  await page.getByRole('button', { name: 'Join a server' }).click();
  for (const pasted of [invitation.slice(0, -9), invitation]) {
    await page.getByRole('textbox', { name: 'Invitation' }).fill(pasted);
    await page.getByRole('button', { name: 'Join', exact: true }).click();
    if (pasted === invitation) break;
    await page.getByText('cut short or mistyped').waitFor();
    await check('join');
  }
  await page.getByRole('button', { name: 'Server: Up to date' }).waitFor();
  await page.getByRole('cell', { name: 'Almoradí sports hall' }).waitFor();
  await page.getByRole('switch', { name: 'Text only' }).click();
  await expect.poll(() => listServers(store.read)).toMatchObject([{ text_only: 1 }]);
  await page.getByRole('button', { name: 'Server: Up to date' }).waitFor();
  await check('current');

  await server.close();
  const { id } = await registerPerson(registry, registry.centre, { person: { full_name: 'Rosa Vidal' } });
  await page.getByRole('button', { name: 'Server: No connection · 1 to send' }).waitFor();
  await check('offline');
  await goTo(page, `/person?id=${encodeURIComponent(id)}`);
  await page.getByText('The latest changes have not reached the server yet').waitFor();
  await screenshot(page, 'links-person');

  serverAhead = 3 * HOUR;
  link.targetPort = Number(new URL((await testServer({ node: server.node })).url).port);
  await page.getByText('The server has this record and its notes').waitFor();
  await revokeCentre(server.node, 'Rojales town hall');
  await goTo(page, '/');
  await page.getByText('clock is 3 hours behind').waitFor();
  await page.getByText('"Rojales town hall" has been revoked').waitFor();
  await screenshot(page, 'links-overview');

  const arabic = await openConsole(centre, { as: coordinator, path: '/links', locale: 'ar', dark: true });
  await arabic.getByRole('status').getByText('محظور').waitFor();
  await check('refused-arabic', arabic);
});
