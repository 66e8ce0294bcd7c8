import { accountsApi } from '../../../shared/api/accounts.ts';
import { oneAtATime } from '../../../shared/one-at-a-time.ts';
import { MINUTE } from '../../../shared/time.ts';
import { recordAudit } from '../../registry/audit.ts';
import { systemClock } from '../../registry/clock.ts';
import { listAccounts, loadKeyFile, needsSetup, type OpenedAccount, setUpCentre } from '../../trust/accounts.ts';
import { idleMinutesSetting, StaffSessions } from '../../trust/sessions.ts';
import { changePassphrase, recoverAccount, signIn } from '../../trust/sign-in.ts';
import { readSmallFile } from '../../trust/small-file.ts';
import type { ConsoleHost } from '../host.ts';

export function register(host: ConsoleHost): void {
  const { node } = host;
  // No one is locked out of a demo for looking away.
  const sessions = new StaffSessions(node, host.flags.demo ? { uptime: () => 0 } : systemClock);
  host.provide('sessions', { resolve: (token) => sessions.resolve(token) });
  const sweep = setInterval(() => sessions.closeIdle().catch(host.reportError), MINUTE).unref();
  host.onStop(() => clearInterval(sweep));

  // One at a time: each takes much memory, and two first runs must not both succeed.
  const inTurn = oneAtATime();

  async function openAfresh(work: () => Promise<OpenedAccount>): Promise<{ token: string; recoveryCode: string }> {
    const { signer, recoveryCode } = await inTurn(work);
    sessions.closeAllOf(signer.fingerprint);
    return { token: sessions.open(signer), recoveryCode };
  }

  host.handle(accountsApi.gate, async () => ({
    needsSetup: await needsSetup(node),
    accounts: await listAccounts(node),
    idleMinutes: await idleMinutesSetting.read(node.store.read),
  }));
  host.handle(accountsApi.setUp, (input) => openAfresh(() => setUpCentre(node, input)));
  host.handle(accountsApi.recover, ({ fingerprint, code, passphrase }) =>
    openAfresh(() => recoverAccount(node, fingerprint, code, passphrase)),
  );
  host.handleUpload(accountsApi.loadKeyFile, async ({ passphrase }, body) => {
    const file = await readSmallFile(body);
    return openAfresh(() => loadKeyFile(node, file, passphrase));
  });
  host.handle(accountsApi.signIn, async ({ fingerprint, passphrase }) => ({
    token: sessions.open(await inTurn(() => signIn(node, fingerprint, passphrase))),
  }));
  host.handle(accountsApi.changePassphrase, async ({ current, passphrase }, { signer, sessionToken }) => {
    const recoveryCode = await inTurn(() => changePassphrase(node, signer.fingerprint, current, passphrase));
    sessions.closeAllOf(signer.fingerprint, sessionToken);
    return { recoveryCode };
  });
  host.handle(accountsApi.touch, (_, { sessionToken = '' }) => sessions.touch(sessionToken));
  host.handle(accountsApi.lock, (_, { sessionToken = '' }) => sessions.close(sessionToken));
  host.handle(accountsApi.setIdleMinutes, async (minutes, { signer }) => {
    await node.store.write((tx) => idleMinutesSetting.write(tx, minutes));
    await recordAudit(node.registry, { actor: signer, action: 'settings-changed', detail: `idle-minutes: ${minutes}` });
  });
}
