// Run once for each release that changes a format or adds to the interface: node test/promises/record-release.ts
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readCourierFile, writeCourierFile } from '../../main/courier/courier-file.ts';
import { DATABASE_FILE, type Node, openNode, renameCentre } from '../../main/node/node.ts';
import { addPhoto } from '../../main/photos/case-photos.ts';
import { preparePhoto } from '../../main/photos/prepare.ts';
import { editPerson, registerPerson } from '../../main/registry/author-actions.ts';
import { addAnchor } from '../../main/registry/authority-actions.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { namePlace } from '../../main/registry/place-actions.ts';
import { extend, takeDown, vouch } from '../../main/registry/staff-actions.ts';
import { createAccount } from '../../main/trust/accounts.ts';
import { NEVER } from '../../shared/time.ts';
import { VERSION } from '../../shared/version.ts';
import { runCli } from '../support/cli.ts';
import { noisyPicture } from '../support/pictures.ts';
import { aNote, aPerson, fromPhone, imported, PHONE_ID } from '../support/records.ts';
import { contentsOf } from './contents.ts';
import { FIXTURE_PASSPHRASE, surfaceOver } from './surface.ts';

const release = join(import.meta.dirname, '../fixtures/releases', VERSION);
if (existsSync(release))
  throw new Error(`${VERSION} is recorded already, and a recorded release never changes. Raise the version.`);
const scratch = mkdtempSync(join(tmpdir(), 'people-finder-'));
const source_date = '2026-12-01T08:00:00Z';

async function fill(node: Node) {
  const { registry } = node;
  const { signer } = await createAccount(node, {
    name: 'Fixture coordinator',
    role: 'coordinator',
    passphrase: FIXTURE_PASSPHRASE,
  });
  const own = await registerPerson(registry, signer, {
    person: { full_name: 'نور صالح', age: '9' },
    restricted: 'A child who is alone',
  });
  await editPerson(registry, signer, own.id, { person: { full_name: 'نور صالح', age: '10' }, remarks: 'bed: 14' });
  await addPhoto(registry, signer, own.id, await preparePhoto(await noisyPicture(1, 24, 24).png().toBuffer()));
  const details = { source_date, home_city: 'Orihuela', date_of_birth: '1986-05-04' };
  await imported(
    node,
    [1, 2, 3].map((number) => aPerson(`example.org/${number}`, details)),
  );
  await fromPhone(node, [
    aPerson(PHONE_ID, details),
    aNote(`${PHONE_ID}1`, PHONE_ID, { source_date, status: 'believed_alive', last_known_location: 'North School' }),
  ]);
  await vouch(registry, signer, PHONE_ID);
  await merge(registry, signer, [PHONE_ID, 'example.org/1'], 'Same scar');
  await takeDown(registry, signer, 'example.org/3', 'Asked to be removed');
  await namePlace(registry, signer, { name: 'North School', latitude: 38.09, longitude: -0.95, shelter: true });
  await extend(registry, signer, [own.id, PHONE_ID], NEVER);
}

const dataDir = join(scratch, 'north');
mkdirSync(release, { recursive: true });
{
  await using north = await openNode({ dataDir });
  await using south = await openNode({ dataDir: join(scratch, 'south') });
  await renameCentre(north, 'North');
  await renameCentre(south, 'South');
  await addAnchor(north.registry, south.identity.certificate.pem);
  await addAnchor(south.registry, north.identity.certificate.pem);
  await fill(north);
  writeFileSync(join(release, 'contents.json'), `${JSON.stringify(await contentsOf(north), null, 2)}\n`);
  await readCourierFile(south, writeCourierFile(north, { photos: true }));
  await imported(south, [aPerson('example.org/by-courier', { source_date, full_name: 'Tomás Ruiz' })]);
  writeFileSync(
    join(release, 'south.pfcourier'),
    Buffer.concat(await Array.fromAsync(writeCourierFile(south, { photos: true }))),
  );
}
await runCli(dataDir, ['duplicates']);
await runCli(dataDir, ['search', 'Varga']);
await runCli(dataDir, ['backup', join(release, 'north.pfbackup')], { PEOPLE_FINDER_PASSPHRASE: FIXTURE_PASSPHRASE });
for (const part of [DATABASE_FILE, 'keys'])
  cpSync(join(dataDir, part), join(release, 'data', part), { recursive: true });
writeFileSync(join(release, 'surface.txt'), `${(await surfaceOver(join(release, 'data'))).join('\n')}\n`);
rmSync(scratch, { recursive: true });
