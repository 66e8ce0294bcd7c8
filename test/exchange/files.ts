import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportRecords } from '../../main/exchange/export.ts';
import { type ImportOptions, importFiles } from '../../main/exchange/import.ts';
import type { Node } from '../../main/node/node.ts';
import type { ExportChoices } from '../../shared/exchange.ts';
import { tempDir } from '../support/nodes.ts';

export function fileOf(content: string | Buffer, name = 'people.xml') {
  const path = join(tempDir(), name);
  writeFileSync(path, content);
  return { path, name, size: Buffer.byteLength(content) };
}

export function importText(node: Node, content: string | Buffer, options?: ImportOptions) {
  return importFiles(node, [fileOf(content)], options);
}

export async function exportText(node: Node, choices: Partial<ExportChoices> = {}) {
  const chunks = await Array.fromAsync(exportRecords(node, { format: 'pfif', audience: 'staff', ...choices }).chunks);
  return Buffer.concat(chunks.map((chunk) => Buffer.from(chunk))).toString();
}
