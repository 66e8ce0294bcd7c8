import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importFiles } from '../../main/exchange/import.ts';
import type { Node } from '../../main/node/node.ts';
import { streamCases } from '../../main/registry/cases.ts';
import { listBatches } from '../../main/sheets/list-batches.ts';
import type { ListChoices } from '../../shared/lists.ts';
import type { Audience } from '../../shared/roles.ts';
import { tempDir } from '../support/nodes.ts';

export function listFile(content: string | Uint8Array, name = 'list.csv') {
  const path = join(tempDir(), name);
  writeFileSync(path, content);
  return { path, name, size: Buffer.byteLength(content) };
}

/** Reads a list as a node with no earlier lists would, storing nothing. */
export async function readList(content: string | Uint8Array, choices: ListChoices = {}) {
  const job = {
    path: listFile(content).path,
    choices,
    remembered: {},
    lists: [],
    key: 1,
    domain: 'test',
    now: Date.UTC(2030, 2, 1),
  };
  const batches = (await Array.fromAsync(listBatches(job))).filter((item) => 'records' in item);
  const records = batches.flatMap((batch) => batch.records);
  return {
    records,
    people: records.flatMap((record) =>
      'person' in record ? { ...record.person, remarks: record.remarks, restricted: record.restricted } : [],
    ),
    notes: records.flatMap((record) => ('note' in record ? record.note : [])),
    problems: batches.flatMap((batch) => batch.problems),
  };
}

export function importList(node: Node, content: string | Uint8Array, choices: ListChoices = {}) {
  return importFiles(node, [listFile(content)], { choices });
}

export async function allCases(node: Node, audience: Audience = 'staff') {
  return (await Array.fromAsync(streamCases(node.registry, audience))).flat();
}
