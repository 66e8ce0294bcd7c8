import { createPrivateKey } from 'node:crypto';
import { join } from 'node:path';
import { readOrCreatePrivateFile } from '../../main/node/private-files.ts';
import { generatePrivateKey } from '../../main/trust/keys.ts';

const FOLDER = join(import.meta.dirname, '../../node_modules/.cache/test-keys');
/** More than any one test uses, so no two of its nodes or staff share a key. */
const KEYS = 60;
let taken = 0;

/** Making an RSA key costs more than most tests do, so they take turns with keys that are made once. */
export async function spareKey() {
  const pem = await readOrCreatePrivateFile(join(FOLDER, `${taken++ % KEYS}.pem`), async () =>
    (await generatePrivateKey()).export({ type: 'pkcs8', format: 'pem' }).toString(),
  );
  return { pem, privateKey: createPrivateKey(pem) };
}
