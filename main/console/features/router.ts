import { routerApi, routerChanged } from '../../../shared/api/router.ts';
import { RouterNetwork } from '../../liberouter/network.ts';
import { routerSettings } from '../../liberouter/settings.ts';
import { listSources } from '../../liberouter/sources.ts';
import { recordAudit } from '../../registry/audit.ts';
import { blockSource, reinstateSource } from '../../registry/source-actions.ts';
import type { ConsoleHost } from '../host.ts';

declare module '../host.ts' {
  interface ConsoleServices {
    routers: RouterNetwork;
  }
}

const WATCH_MS = 300;

export function register(host: ConsoleHost): void {
  const { node, flags } = host;
  const network = new RouterNetwork(node, {
    routers: flags.routers,
    listen: flags.listen,
    listenHost: process.env.PEOPLE_FINDER_LISTEN_HOST || undefined,
    onError: host.reportError,
  });
  host.provide('routers', network);

  let shown = '';
  let watch: NodeJS.Timeout | undefined;
  function tellWindows(): void {
    const links = JSON.stringify(network.links);
    if (links !== shown) host.emit(routerChanged, undefined);
    shown = links;
  }
  host.onStart(async () => {
    await network.start();
    watch = setInterval(tellWindows, WATCH_MS);
  });
  host.onStop(() => {
    clearInterval(watch);
    return network.close();
  });

  host.handle(routerApi.status, () => network.status());
  host.handle(routerApi.exchangeNow, () => network.exchangeNow());
  host.handle(routerApi.settings, () => routerSettings.read(node.store.read));
  host.handle(routerApi.saveSettings, async (changes, { signer }) => {
    await network.change(changes);
    await recordAudit(node.registry, {
      actor: signer,
      action: 'settings-changed',
      detail: `routers: ${JSON.stringify(changes)}`,
    });
  });
  host.handle(routerApi.sources, () => listSources(node.registry));
  host.handle(routerApi.block, async ({ source, reason }, { signer }) => {
    await blockSource(node.registry, signer, source, reason);
  });
  host.handle(routerApi.unblock, async ({ source }, { signer }) => {
    await reinstateSource(node.registry, signer, source);
    network.exchangeNow();
  });
}
