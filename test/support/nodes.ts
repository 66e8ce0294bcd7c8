import { createPublicKey, type KeyObject } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { DATABASE_URL_FILE, type Node, type NodeOptions, openNode } from '../../main/node/node.ts';
import { addAnchor, publishCertificate } from '../../main/registry/authority-actions.ts';
import { batchesAfter } from '../../main/registry/log-reader.ts';
import { issueCertificate } from '../../main/trust/certificates.ts';
import { signerOf } from '../../main/trust/keys.ts';
import type { Role } from '../../shared/roles.ts';
import { YEAR } from '../../shared/time.ts';
import { spareKey } from './spare-keys.ts';

/** A folder that is removed when the current test ends. */
export function tempDir() {
  const dir = mkdtempSync(join(tmpdir(), 'people-finder-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

/** A clock that moves only by hand. */
export function testClock(start = '2030-03-01T12:00:00Z') {
  let now = Date.parse(start);
  let uptime = 1000;
  return {
    now: () => now,
    uptime: () => uptime,
    /** Time really passes. */
    advance(ms: number) {
      now += ms;
      uptime += ms;
    },
    /** Someone sets the date. */
    jump(ms: number) {
      now += ms;
    },
  };
}

/** A node on a new folder, closed when the current test ends. In the `postgres` project its store is PostgreSQL. */
export async function testNode(options: Partial<NodeOptions> = {}) {
  const dataDir = options.dataDir ?? tempDir();
  const template = inject('postgresTemplate');
  if (template && !options.dataDir && !options.store) {
    const { copyDatabase } = await import('./postgres.ts');
    writeFileSync(join(dataDir, DATABASE_URL_FILE), await copyDatabase(template));
  }
  if (!options.dataDir) {
    mkdirSync(join(dataDir, 'keys'), { mode: 0o700 });
    writeFileSync(join(dataDir, 'keys', 'centre.key'), (await spareKey()).pem, { mode: 0o600 });
  }
  const node = await openNode({ ...options, dataDir });
  onTestFinished(() => node.close());
  return node;
}

/** A member of staff, certified by the node's centre. */
export async function testStaff(node: Node, role: Role, name = `A ${role}`, key?: KeyObject) {
  const privateKey = key ?? (await spareKey()).privateKey;
  const now = node.clock.now();
  const publicKey = createPublicKey(privateKey);
  const certificate = issueCertificate(node.identity, { name, role, publicKey, notBefore: now, notAfter: now + YEAR });
  await publishCertificate(node.registry, certificate.pem);
  return signerOf(privateKey);
}

export async function trustEachOther(...nodes: Node[]) {
  for (const node of nodes) for (const other of nodes) await addAnchor(node.registry, other.identity.certificate.pem);
}

export async function allBatches(node: Node) {
  const batches = [];
  for await (const batch of batchesAfter(node.store.read, 0)) batches.push(batch);
  return batches;
}

/** Hands everything that one node holds to another, as sync would. */
export async function deliver(from: Node, to: Node) {
  return to.registry.receive(await allBatches(from), 'test');
}
