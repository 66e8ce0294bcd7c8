import { z } from 'zod';
import { publicSiteApi } from '../../../shared/api/public-site.ts';
import { oneAtATime } from '../../../shared/one-at-a-time.ts';
import { recordAudit } from '../../registry/audit.ts';
import type { LocalSite } from '../../server/site/local-site.ts';
import { defineSetting } from '../../store/settings.ts';
import type { ConsoleHost } from '../host.ts';

const portSetting = defineSetting('public-port', z.number().nullable(), null);

async function announce(site: LocalSite): Promise<void> {
  const [address = `http://127.0.0.1:${site.port}`] = site.addresses();
  const code = process.stderr.isTTY ? `${(await import('uqr')).renderUnicodeCompact(address)}\n` : '';
  process.stderr.write(`The public site is at ${address}. Print its poster from ${address}/poster\n${code}`);
}

export function register(host: ConsoleHost): void {
  const { node, flags } = host;
  let site: LocalSite | undefined;
  const inTurn = oneAtATime();

  /** The old port is given up only once the new one works. */
  function serveOn(port: number | undefined): Promise<void> {
    return inTurn(async () => {
      if (port === site?.port) return;
      const { startLocalSite } = await import('../../server/site/local-site.ts');
      const previous = site;
      site = port === undefined ? undefined : await startLocalSite(node, port);
      await previous?.close();
    });
  }

  host.onStart(async () => {
    if (flags.publicPort === undefined) {
      // A port that was free last time and is taken now must not keep the centre from opening.
      return serveOn((await portSetting.read(node.store.read)) ?? undefined).catch((error) => host.reportError(error));
    }
    await serveOn(flags.publicPort);
    if (site) await announce(site);
  });
  host.onStop(() => serveOn(undefined));

  host.handle(publicSiteApi.state, () => ({ port: site?.port, addresses: site?.addresses() ?? [] }));
  host.handle(publicSiteApi.serve, async ({ port }, { signer }) => {
    await serveOn(port);
    await node.store.write((tx) => portSetting.write(tx, port ?? null));
    const detail = `public site ${port === undefined ? 'off' : `on port ${port}`}`;
    await recordAudit(node.registry, { actor: signer, action: 'settings-changed', detail });
  });
}
