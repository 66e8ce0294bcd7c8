import { type Command, Option } from 'commander';
import { type CertifiedKey, DEFAULT_VALIDITY_DAYS, MAX_VALIDITY_DAYS } from '../../../shared/api/certificates.ts';
import { Failure } from '../../../shared/failure.ts';
import { ROLES, type Role } from '../../../shared/roles.ts';
import type { Node } from '../../node/node.ts';
import type { Certificate } from '../../trust/certificates.ts';
import type { StaffTerms } from '../../trust/issuing.ts';
import { isoTime, printResult, tell, wantsJson, wholeNumber, withNode } from '../support.ts';

interface IssueFlags extends StaffTerms {
  csr?: string;
  p12?: string;
  account?: boolean;
}

const daysFlag = (): Option =>
  new Option('--days <n>', 'how long it is valid, from now')
    .argParser(wholeNumber(1, MAX_VALIDITY_DAYS))
    .default(DEFAULT_VALIDITY_DAYS);
const roleFlag = (): Option => new Option('--role <role>', 'what its holder may do').choices(ROLES);

export function register(program: Command): void {
  const cert = program.command('cert').description("issue, list, renew and revoke staff's certificates");
  cert
    .command('issue')
    .description('issue a certificate and print its PEM chain, leaf first')
    .requiredOption('--name <name>', "its holder's name")
    .addOption(roleFlag().makeOptionMandatory())
    .addOption(daysFlag())
    .addOption(new Option('--csr <file>', 'certify the key of this PKCS#10 request').conflicts(['p12', 'account']))
    .addOption(
      new Option('--p12 <file>', 'make a key, and write it as a PKCS#12 file under a passphrase').conflicts('account'),
    )
    .option('--account', 'make a key, and an account that signs in with it on this console')
    .action(issue);
  cert.command('list').description('list every certified key with its latest certificate').action(list);
  cert
    .command('renew')
    .description('certify the same key anew, and print the chain')
    .argument('<serial>')
    .addOption(daysFlag())
    .addOption(roleFlag())
    .action(renew);
  cert
    .command('revoke')
    .description('revoke the key of a certificate, keeping its work so far unless told otherwise')
    .argument('<serial>')
    .option('--reason <text>', 'kept with the revocation, and seen by every centre')
    .option('--since <time>', 'for a stolen key: distrust its work from this ISO 8601 time on', isoTime)
    .action(revoke);
  cert
    .command('adopt')
    .description("give a revoked or expired key's distrusted work its power back")
    .argument('<serial>')
    .action(adopt);
  cert.command('crl').description("print this centre's revocation list in PEM").action(printRevocationList);
}

async function printChain(
  command: Command,
  node: Node,
  { serial, fingerprint, notAfter }: Certificate,
  extra: object = {},
): Promise<void> {
  const { chainPemOf } = await import('../../trust/certified-keys.ts');
  const chain = await chainPemOf(node, serial);
  printResult(command, { serial, fingerprint, not_after: new Date(notAfter).toISOString(), chain, ...extra }, () =>
    chain.trimEnd(),
  );
  tell(`Issued ${serial}, valid until ${new Date(notAfter).toISOString().slice(0, 10)}.`);
}

async function issue({ csr, p12, account, ...terms }: IssueFlags, command: Command): Promise<void> {
  if (!csr && !p12 && !account) throw new Failure('usage', 'Give one of --csr FILE, --p12 FILE and --account.');
  if (csr) return issueFromRequest(csr, terms, command);
  const { askNewPassphrase } = await import('../ask-passphrase.ts');
  const passphrase = await askNewPassphrase(`Passphrase for ${terms.name}`);
  return p12 ? issueAsFile(p12, terms, passphrase, command) : issueAsAccount(terms, passphrase, command);
}

async function issueFromRequest(path: string, terms: StaffTerms, command: Command): Promise<void> {
  const { readSmallFileAt } = await import('../../trust/small-file.ts');
  const { certifyRequest } = await import('../../trust/issuing.ts');
  const request = await readSmallFileAt(path);
  await withNode(command, async (node) => printChain(command, node, await certifyRequest(node, terms, request)));
}

async function issueAsFile(path: string, terms: StaffTerms, passphrase: string, command: Command): Promise<void> {
  const { open, rm } = await import('node:fs/promises');
  const { issueKeyFile } = await import('../../trust/issuing.ts');
  // Opened first, so that no certificate is issued whose key has nowhere to go, and no other key file is overwritten.
  await using output = await open(path, 'wx', 0o600);
  await withNode(command, async (node) => {
    const { certificate, file } = await issueKeyFile(node, terms, passphrase);
    await output.writeFile(file);
    await output.sync();
    await printChain(command, node, certificate);
  }).catch(async (error: unknown) => {
    await rm(path);
    throw error;
  });
}

async function issueAsAccount(terms: StaffTerms, passphrase: string, command: Command): Promise<void> {
  const { createAccount } = await import('../../trust/accounts.ts');
  await withNode(command, async (node) => {
    const { certificate, recoveryCode } = await createAccount(node, { ...terms, passphrase });
    await printChain(command, node, certificate, { recovery_code: recoveryCode });
    if (process.stderr.isTTY) tell(`Write down the recovery code, which is not shown again: ${recoveryCode}`);
    else if (!wantsJson(command))
      tell('The recovery code is not written to a log. Changing the passphrase in the console gives a new one.');
  });
}

function asJson(key: CertifiedKey): object {
  const { serial, name, role, state, fingerprint, issuer, distrusted } = key;
  return {
    ...{ serial, name, role, state, fingerprint, issuer, distrusted },
    revoked: state === 'revoked',
    not_before: new Date(key.notBefore).toISOString(),
    not_after: new Date(key.notAfter).toISOString(),
    has_account: key.hasAccount,
    earlier_serials: key.earlierSerials,
  };
}

function asLine({ serial, state, notAfter, role, name, issuer, issuedHere, distrusted }: CertifiedKey): string {
  const remarks = `${issuedHere ? '' : ` (${issuer})`}${distrusted > 0 ? `, ${distrusted} entries distrusted` : ''}`;
  return `${serial}  ${state.padEnd(8)}  ${new Date(notAfter).toISOString().slice(0, 10)}  ${role.padEnd(11)}  ${name}${remarks}`;
}

async function list(_flags: object, command: Command): Promise<void> {
  const { listCertifiedKeys } = await import('../../trust/certified-keys.ts');
  const keys = await withNode(command, listCertifiedKeys);
  printResult(command, keys.map(asJson), () => keys.map(asLine).join('\n'));
  if (keys.length === 0) tell('No certificate has been issued yet.');
}

async function renew(serial: string, flags: { days: number; role?: Role }, command: Command): Promise<void> {
  const { renewCertificate } = await import('../../trust/issuing.ts');
  await withNode(command, async (node) => printChain(command, node, await renewCertificate(node, serial, flags)));
}

async function revoke(
  serial: string,
  { reason, since }: { reason?: string; since?: number },
  command: Command,
): Promise<void> {
  const { revokeCertificate } = await import('../../trust/revoking.ts');
  const { name, fingerprint } = await withNode(command, (node) =>
    revokeCertificate(node, serial, { reason, distrustSince: since }),
  );
  printResult(command, { serial, name, fingerprint }, () => `Revoked the key of ${name}.`);
}

async function adopt(serial: string, _flags: object, command: Command): Promise<void> {
  const { adoptWorkOf } = await import('../../trust/revoking.ts');
  const adopted = await withNode(command, (node) => adoptWorkOf(node, serial, node.registry.centre));
  printResult(command, { serial, adopted }, () => `Adopted ${adopted} entries.`);
}

async function printRevocationList(_flags: object, command: Command): Promise<void> {
  const { revocationListOf } = await import('../../trust/revoking.ts');
  const crl = await withNode(command, revocationListOf);
  printResult(command, { crl }, () => crl.trimEnd());
}
