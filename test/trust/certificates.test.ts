import { spawnSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import {
  type Authority,
  createAuthority,
  isIssuedBy,
  issueCertificate,
  MAX_CERTIFICATE_BYTES,
  readCertificate,
} from '../../main/trust/certificates.ts';
import { MAX_PKCS12_BYTES, MAX_PKCS12_ITERATIONS, readPkcs12, writePkcs12 } from '../../main/trust/pkcs12.ts';
import { writeRevocationList } from '../../main/trust/revocation-list.ts';
import { readSigningRequest } from '../../main/trust/signing-request.ts';
import { MAX_STAFF_NAME_LENGTH } from '../../shared/api/accounts.ts';

const now = Math.floor(Date.now() / 1000) * 1000;
const validity = { notBefore: now - 60_000, notAfter: now + 86_400_000 };
const newKeys = () => generateKeyPairSync('rsa', { modulusLength: 2048 });
const [rootKeys, centreKeys, staffKeys] = [newKeys(), newKeys(), newKeys()];
const authority = (name: string, role: 'root' | 'centre', { privateKey }: typeof rootKeys): Authority => ({
  privateKey,
  certificate: createAuthority({ name, role, privateKey, now }),
});
const root = authority('Operation', 'root', rootKeys);
const centre = authority('مركز الشمال', 'centre', centreKeys);
const issue = (name: string) =>
  issueCertificate(centre, { name, role: 'caseworker', publicKey: staffKeys.publicKey, ...validity });
const staff = issue('Zoë 李 "Q", O=Other');

const folder = mkdtempSync(join(tmpdir(), 'certificates-'));
afterAll(() => rmSync(folder, { recursive: true }));

function openssl(command: string, files: Record<string, string | Buffer> = {}, passphrase = '') {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const run = spawnSync('openssl', command.split(' '), {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, PASS: passphrase },
  });
  return { ok: run.status === 0, output: `${run.stdout}${run.stderr}` };
}
const hasOpenssl = openssl('version').output.startsWith('OpenSSL 3');
const staffKeyPem = staffKeys.privateKey.export({ type: 'pkcs8', format: 'pem' });

describe('certificates', () => {
  test('carry the name, role, issuer and dates they were issued with', () => {
    expect(readCertificate(staff.pem)).toMatchObject({
      name: 'Zoë 李 "Q", O=Other',
      role: 'caseworker',
      issuerFingerprint: centre.certificate.fingerprint,
      ...validity,
    });
    expect(readCertificate(centre.certificate.pem).name).toBe('مركز الشمال');
    expect(isIssuedBy(staff, centreKeys.publicKey)).toBe(true);
    expect(isIssuedBy(staff, rootKeys.publicKey)).toBe(false);
  });

  test('keep a name in any script', async () => {
    const names = fc
      .stringMatching(/^[A-Za-zà-öα-ωа-яء-غक-ह一-龥,=+\\<>#;]{1,64}$/)
      .map((name) => name.normalize('NFC'));
    await fc.assert(
      fc.property(names, (name) => issue(name).name === name),
      { seed: 3, numRuns: 25 },
    );
  });

  test('one that only claims an issuer is not issued by it', () => {
    const pretender = { certificate: centre.certificate, privateKey: staffKeys.privateKey };
    const claimed = issueCertificate(pretender, {
      name: 'X',
      role: 'coordinator',
      publicKey: staffKeys.publicKey,
      ...validity,
    });
    expect(isIssuedBy(claimed, centreKeys.publicKey)).toBe(false);
    expect(isIssuedBy(claimed, staffKeys.publicKey)).toBe(false);
  });

  test('a centre makes no authorities and staff issue nothing', () => {
    const terms = { name: 'X', publicKey: staffKeys.publicKey, ...validity };
    expect(() => issueCertificate(centre, { ...terms, role: 'centre' })).toThrow('A centre cannot certify a centre');
    expect(() => issueCertificate(root, { ...terms, role: 'root' })).toThrow('A root cannot certify a root');
    const holder = { certificate: staff, privateKey: staffKeys.privateKey };
    expect(() => issueCertificate(holder, { ...terms, role: 'volunteer' })).toThrow('Staff cannot issue');
  });

  test('refuse bad names, weak keys and oversized input', () => {
    expect(issue('名'.repeat(MAX_STAFF_NAME_LENGTH)).name).toHaveLength(MAX_STAFF_NAME_LENGTH);
    expect(() => issue('a'.repeat(100_000))).toThrow('at most 64');
    expect(() => issue('  ')).toThrow('needs a name');
    expect(() => issue('Ana\u202e')).toThrow('control characters');
    const { publicKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
    expect(() => issueCertificate(centre, { name: 'X', role: 'volunteer', publicKey, ...validity })).toThrow(
      'RSA key of 2048',
    );
    expect(readCertificate(staff.pem.padEnd(MAX_CERTIFICATE_BYTES, '\n')).serial).toBe(staff.serial);
    expect(() => readCertificate(staff.pem.padEnd(10_000_000))).toThrow('larger than');
    expect(() => readCertificate('hello')).toThrow('not a People Finder certificate');
  });
});

describe('key files', () => {
  const passphrase = 'contraseña 密码 كلمة';
  const file = writePkcs12({ privateKey: staffKeys.privateKey, chain: [staff, centre.certificate] }, passphrase);

  test('open with their passphrase only', () => {
    const { privateKey, chain } = readPkcs12(file, passphrase);
    expect(privateKey.equals(staffKeys.privateKey)).toBe(true);
    expect(chain.map(({ pem }) => pem)).toEqual([staff.pem, centre.certificate.pem]);
    expect(() => readPkcs12(file, 'another')).toThrow('passphrase does not open');
    expect(() => readPkcs12(file.subarray(0, 900), passphrase)).toThrow('cut short');
    expect(() => readPkcs12(Buffer.alloc(MAX_PKCS12_BYTES * 100), passphrase)).toThrow('at most');
  });

  test('that ask for endless work are refused before it starts', () => {
    const greedy = Buffer.from(file.toString('hex').replace('02030186a0', '02037fffff'), 'hex');
    expect(() => readPkcs12(greedy, passphrase)).toThrow(`more than ${MAX_PKCS12_ITERATIONS} iterations`);
  });

  test.runIf(hasOpenssl)('pass to and from OpenSSL, with a passphrase outside ASCII', () => {
    const read = openssl('pkcs12 -in ours.p12 -passin env:PASS -nodes', { 'ours.p12': file }, passphrase);
    expect(read.output).toContain(staffKeyPem);
    expect(read.output).toContain(centre.certificate.pem);
    for (const older of ['', ' -keypbe PBE-SHA1-3DES -certpbe PBE-SHA1-3DES']) {
      const files = { 'key.pem': staffKeyPem, 'chain.pem': staff.pem + centre.certificate.pem };
      openssl(
        `pkcs12 -export -inkey key.pem -in chain.pem -passout env:PASS -out theirs.p12${older}`,
        files,
        passphrase,
      );
      const theirs = readFileSync(join(folder, 'theirs.p12'));
      expect(readPkcs12(theirs, passphrase).chain.map(({ name }) => name)).toEqual([
        staff.name,
        centre.certificate.name,
      ]);
      expect(() => readPkcs12(theirs, 'another')).toThrow('passphrase does not open');
    }
  });
});

describe.runIf(hasOpenssl)('OpenSSL', () => {
  test('accepts staff under their centre, and under a root that certified the renamed centre later', () => {
    const joined = issueCertificate(root, {
      name: 'Renamed',
      role: 'centre',
      publicKey: centreKeys.publicKey,
      ...validity,
    });
    const files = {
      'staff.pem': staff.pem,
      'centre.pem': centre.certificate.pem,
      'root.pem': root.certificate.pem,
      'joined.pem': joined.pem,
    };
    expect(openssl('verify -x509_strict -CAfile centre.pem staff.pem', files).ok).toBe(true);
    expect(openssl('verify -x509_strict -CAfile root.pem -untrusted joined.pem staff.pem').ok).toBe(true);
    expect(openssl('verify -CAfile root.pem -untrusted centre.pem staff.pem').ok).toBe(false);
    expect(openssl('x509 -in staff.pem -noout -subject -nameopt utf8').output).toContain('Zoë 李');
  });

  test('honours the revocation list', () => {
    const verify = (serials: string[]) =>
      openssl('verify -x509_strict -crl_check -CRLfile list.pem -CAfile centre.pem staff.pem', {
        'staff.pem': staff.pem,
        'centre.pem': centre.certificate.pem,
        'list.pem': writeRevocationList(
          centre,
          serials.map((serial) => ({ serial, revokedAt: now })),
          now - 1000,
        ),
      });
    expect(verify([]).ok).toBe(true);
    expect(verify([issue('Other').serial]).ok).toBe(true);
    expect(verify([staff.serial]).output).toContain('certificate revoked');
  });

  test('makes requests that we read, however they were saved', () => {
    openssl('req -new -key key.pem -subj /CN=anyone -addext basicConstraints=CA:TRUE -out request.pem', {
      'key.pem': staffKeyPem,
    });
    const pem = readFileSync(join(folder, 'request.pem'), 'utf8');
    const der = Buffer.from(pem.replace(/-----.*-----/g, ''), 'base64');
    const saved = [
      der,
      Buffer.from(pem),
      Buffer.from(`Here it is:\r\n${pem.replaceAll('\n', '\r\n')}`),
      Buffer.from(`\ufeff${pem}`, 'utf16le'),
    ];
    for (const request of saved) expect(readSigningRequest(request).equals(staffKeys.publicKey)).toBe(true);

    const altered = Buffer.from(der.toString('latin1').replace('anyone', 'nobody'), 'latin1');
    expect(() => readSigningRequest(altered)).toThrow('damaged or altered');
    expect(() => readSigningRequest(Buffer.from(staff.pem))).toThrow('not a certificate request');
    expect(() => readSigningRequest(Buffer.alloc(10_000_000))).toThrow('at most');
    openssl('req -new -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ec.pem -subj /CN=x -out request.pem');
    expect(() => readSigningRequest(readFileSync(join(folder, 'request.pem')))).toThrow('RSA key');
  });
});
