import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { signIn } from '../../main/trust/sign-in.ts';
import { runCli } from '../support/cli.ts';
import { tempDir, testNode } from '../support/nodes.ts';
import { aPerson, fromPhone, PHONE_ID, seen } from '../support/records.ts';

const env = { PEOPLE_FINDER_PASSPHRASE: 'lantern olive quarry' };
const hasOpenssl = String(spawnSync('openssl', ['version']).stdout).startsWith('OpenSSL 3');

test.runIf(hasOpenssl)(
  'openssl accepts the chain and the key file, and refuses the certificate once it is on the list',
  async () => {
    const [data, files] = [tempDir(), tempDir()];
    const openssl = (command: string) => {
      const { stdout, stderr } = spawnSync('openssl', command.split(' '), {
        cwd: files,
        env: { ...process.env, ...env },
      });
      return `${stdout}${stderr}`;
    };
    openssl('req -new -newkey rsa:2048 -nodes -keyout key.pem -subj /CN=ignored -out request.csr');
    const issue = ['cert', 'issue', '--name', 'أمينة 李', '--role', 'caseworker'];
    const { stdout: chain } = await runCli(data, [...issue, '--csr', join(files, 'request.csr')]);
    const [leaf = '', centre = ''] = chain.split(/(?=-----BEGIN)/);
    writeFileSync(join(files, 'leaf.pem'), leaf);
    writeFileSync(join(files, 'centre.pem'), centre);
    expect(openssl('verify -x509_strict -CAfile centre.pem leaf.pem')).toBe('leaf.pem: OK\n');
    expect(openssl('x509 -in leaf.pem -noout -subject -nameopt utf8')).toContain('CN=أمينة 李');

    expect((await runCli(data, ['cert', 'revoke', openssl('x509 -in leaf.pem -noout -serial').trim()])).code).toBe(0);
    writeFileSync(join(files, 'list.crl'), (await runCli(data, ['cert', 'crl'])).stdout);
    expect(openssl('verify -crl_check -CRLfile list.crl -CAfile centre.pem leaf.pem')).toContain('certificate revoked');

    const keyFile = join(files, 'staff.p12');
    await runCli(data, [...issue, '--p12', keyFile], env);
    expect(statSync(keyFile).mode & 0o077).toBe(0);
    openssl('pkcs12 -in staff.p12 -passin env:PEOPLE_FINDER_PASSPHRASE -nokeys -clcerts -out second.pem');
    expect(openssl('verify -crl_check -CRLfile list.crl -CAfile centre.pem second.pem')).toBe('second.pem: OK\n');
    const listed = JSON.parse((await runCli(data, ['cert', 'list', '--json'])).stdout);
    expect(listed).toMatchObject([{ state: 'valid' }, { state: 'revoked', name: 'أمينة 李', role: 'caseworker' }]);
  },
);

test('a centre whose coordinator has left gets a new one from the command line', async () => {
  const node = await testNode();
  const { stdout } = await runCli(
    node.dataDir,
    ['cert', 'issue', '--name', 'Bea', '--role', 'coordinator', '--account', '--json'],
    env,
  );
  expect(await signIn(node, JSON.parse(stdout).fingerprint, env.PEOPLE_FINDER_PASSPHRASE)).toMatchObject({
    name: 'Bea',
    role: 'coordinator',
  });
});

test('vouch, restrict and takedown act on a record, and each can be undone', async () => {
  const node = await testNode();
  await fromPhone(node, [aPerson(PHONE_ID, { source_date: '2026-01-01T00:00:00Z' })]);
  const run = async (command: string, ...flags: string[]) =>
    (await runCli(node.dataDir, [command, PHONE_ID, ...flags])).code;
  const state = async () => [
    (await seen(node, PHONE_ID))?.authenticated,
    (await seen(node, PHONE_ID, 'public')) !== undefined,
  ];
  await Promise.all([run('vouch'), run('restrict')]);
  expect(await state()).toEqual([true, false]);
  expect([await run('takedown'), await run('takedown', '--reason', 'Asked for')]).toEqual([2, 0]);
  expect(await state()).toEqual([undefined, false]);
  await run('takedown', '--undo');
  await Promise.all([run('vouch', '--undo'), run('restrict', '--undo')]);
  expect(await state()).toEqual([false, true]);
});

test('two centres trust each other with a file and a fingerprint', async () => {
  const [north, south, file] = [tempDir(), await testNode(), join(tempDir(), 'north.pem')];
  const { fingerprint } = JSON.parse((await runCli(north, ['trust', 'export', file, '--json'])).stdout);
  expect(readFileSync(file, 'utf8')).not.toContain('PRIVATE');
  await runCli(south.dataDir, ['trust', 'add', file, '--fingerprint', fingerprint.slice(0, 20)]);
  expect((await south.registry.trust()).key(fingerprint)?.anchored).toBe(true);
});
