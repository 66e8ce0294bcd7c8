import { linksApi, linksChanged } from '../../../shared/api/links.ts';
import { Failure } from '../../../shared/failure.ts';
import { audienceOf } from '../../../shared/roles.ts';
import { countAwaitedPhotos } from '../../photos/case-photos.ts';
import { recordAudit } from '../../registry/audit.ts';
import { loadCase } from '../../registry/cases.ts';
import { listCentres } from '../../sync/centres.ts';
import { joinServer } from '../../sync/join.ts';
import { Links } from '../../sync/links.ts';
import { deliveryOf, summariseServers } from '../../sync/overview.ts';
import { findServer, forgetServer, setTextOnly } from '../../sync/peers.ts';
import type { Caller, ConsoleHost } from '../host.ts';

export function register(host: ConsoleHost): void {
  const { node } = host;
  const onChange = (): void => host.emit(linksChanged, undefined);
  const links = new Links(node, {
    onChange,
    // The screen shows a link's ordinary troubles.
    onProblem: (error) => error instanceof Failure || host.reportError(error),
  });
  host.keepRunning((signal) => links.run(signal));

  async function changedBy({ signer }: Caller<'coordinator'>, action: string, detail: string): Promise<void> {
    await recordAudit(node.registry, { action, actor: signer, detail });
    links.refresh();
    onChange();
  }

  host.handle(linksApi.list, async () =>
    (await summariseServers(node.store.read)).map((server) => ({ ...server, ...links.activityOf(server.fingerprint) })),
  );
  host.handle(linksApi.centres, async () => ({
    centres: await listCentres(node),
    missingPhotos: await countAwaitedPhotos(node.registry),
  }));
  host.handle(linksApi.delivery, async ({ personId }, { signer }) => {
    const found = await loadCase(node.registry, personId, audienceOf(signer.role), { includeHidden: true });
    return found ? deliveryOf(node.store.read, found) : [];
  });
  host.handle(linksApi.retry, () => links.refresh());
  host.handle(linksApi.join, async ({ invitation }, caller) => {
    const { name, url } = await joinServer(node, invitation, { signal: caller.signal });
    await changedBy(caller, 'joined', url);
    return { name };
  });
  host.handle(linksApi.setTextOnly, async ({ fingerprint, textOnly }, caller) => {
    const server = await findServer(node.store.read, fingerprint);
    await setTextOnly(node.store, server.fingerprint, textOnly);
    await changedBy(caller, 'settings-changed', `${server.url}: text only ${textOnly ? 'on' : 'off'}`);
  });
  host.handle(linksApi.forget, async ({ fingerprint }, caller) => {
    const server = await findServer(node.store.read, fingerprint);
    await forgetServer(node.store, server.fingerprint);
    await changedBy(caller, 'settings-changed', `${server.url}: link removed`);
  });
}
