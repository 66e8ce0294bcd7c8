import { recordsChanged } from '../../../shared/api/app.ts';
import { type CentreSettings, settingsApi } from '../../../shared/api/settings.ts';
import { VERSION } from '../../../shared/version.ts';
import { type Node, renameCentre } from '../../node/node.ts';
import { recordAudit } from '../../registry/audit.ts';
import { domainSetting, retentionDaysSetting } from '../../registry/settings.ts';
import type { ConsoleHost } from '../host.ts';

async function readSettings({ identity, store }: Node): Promise<CentreSettings> {
  return {
    centreName: identity.certificate.name,
    domain: await domainSetting.read(store.read),
    retentionDays: await retentionDaysSetting.read(store.read),
  };
}

export function register(host: ConsoleHost): void {
  const { node } = host;

  host.handle(settingsApi.read, async () => ({
    ...(await readSettings(node)),
    dataDir: node.dataDir,
    version: VERSION,
  }));

  host.handle(settingsApi.save, async (wanted, { signer }) => {
    const before = await readSettings(node);
    const changed = Object.entries(wanted).filter(([name, value]) => before[name as keyof CentreSettings] !== value);
    if (changed.length === 0) return;
    if (wanted.centreName !== before.centreName) await renameCentre(node, wanted.centreName);
    await node.store.write(async (tx) => {
      await domainSetting.write(tx, wanted.domain);
      await retentionDaysSetting.write(tx, wanted.retentionDays);
    });
    const detail = changed.map(([name, value]) => `${name}: ${value}`).join(', ');
    await recordAudit(node.registry, { actor: signer, action: 'settings-changed', detail });
    host.emit(recordsChanged, undefined);
  });
}
