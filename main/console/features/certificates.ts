import { centresApi, certificatesApi } from '../../../shared/api/certificates.ts';
import { createAccount } from '../../trust/accounts.ts';
import { distrustCentre, listCentres, trustCentre } from '../../trust/centres.ts';
import { chainPemOf, findCertificate, listCertifiedKeys } from '../../trust/certified-keys.ts';
import { certifyRequest, issueKeyFile, renewCertificate } from '../../trust/issuing.ts';
import { checkNewPassphrase } from '../../trust/passphrase.ts';
import { adoptWorkOf, revocationListOf, revokeCertificate } from '../../trust/revoking.ts';
import { readSmallFile } from '../../trust/small-file.ts';
import type { ConsoleHost, OutgoingFile } from '../host.ts';

function fileNamed(name: string, extension: string): string {
  return `${name.replace(/[^\p{L}\p{M}\p{N}]+/gu, '-').slice(0, 60)}.${extension}`;
}

function pemFile(fileName: string, body: string): OutgoingFile {
  return { fileName, contentType: 'application/x-pem-file', body };
}

export function register(host: ConsoleHost): void {
  const { node } = host;
  host.handle(certificatesApi.list, () => listCertifiedKeys(node));
  host.handle(certificatesApi.addAccount, async (account, { signer }) => {
    const { recoveryCode } = await createAccount(node, account, signer);
    return { recoveryCode };
  });
  host.handleDownload(certificatesApi.issueKeyFile, async ({ passphrase, ...terms }, { signer }) => {
    checkNewPassphrase(passphrase);
    const { certificate, file } = await issueKeyFile(node, terms, passphrase, signer);
    return { fileName: fileNamed(certificate.name, 'p12'), contentType: 'application/x-pkcs12', body: file };
  });
  host.handleUpload(certificatesApi.issueFromRequest, async (terms, body, { signer }) => {
    const { serial } = await certifyRequest(node, terms, await readSmallFile(body), signer);
    return { serial };
  });
  host.handleDownload(certificatesApi.chain, async ({ serial }) =>
    pemFile(fileNamed((await findCertificate(node, serial)).name, 'pem'), await chainPemOf(node, serial)),
  );
  host.handle(
    certificatesApi.renew,
    async ({ serial, ...terms }, { signer }) => void (await renewCertificate(node, serial, terms, signer)),
  );
  host.handle(
    certificatesApi.revoke,
    async ({ serial, ...terms }, { signer }) => void (await revokeCertificate(node, serial, terms, signer)),
  );
  host.handle(certificatesApi.adopt, async ({ serial }, { signer }) => void (await adoptWorkOf(node, serial, signer)));
  host.handleDownload(certificatesApi.revocationList, async () =>
    pemFile(fileNamed(node.identity.certificate.name, 'crl'), await revocationListOf(node)),
  );

  host.handle(centresApi.list, () => listCentres(node));
  host.handleDownload(centresApi.ownFile, () =>
    pemFile(fileNamed(node.identity.certificate.name, 'centre.pem'), node.identity.certificate.pem),
  );
  host.handleUpload(centresApi.trust, async ({ fingerprint }, body, { signer }) =>
    trustCentre(node, await readSmallFile(body), fingerprint, signer),
  );
  host.handle(
    centresApi.distrust,
    async ({ fingerprint, ...terms }, { signer }) => void (await distrustCentre(node, fingerprint, terms, signer)),
  );
}
