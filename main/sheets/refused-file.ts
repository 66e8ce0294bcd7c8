import { open, stat } from 'node:fs/promises';
import { Failure, messageOf } from '../../shared/failure.ts';
import type { ListChoices } from '../../shared/lists.ts';
import type { ImportFile } from '../exchange/formats.ts';
import { isXmlFile } from '../exchange/open-import.ts';
import type { Node } from '../node/node.ts';
import { type Refusals, refusedRowsOf } from './inspect-file.ts';

export interface RefusedFile extends AsyncDisposable {
  add(file: ImportFile, place: string, reason: string): void;
  write(node: Node, choices: ListChoices): Promise<void>;
}

/** Opened before the import, so that a path that cannot be written stops it while nothing is stored. */
export async function openRefusedFile(path: string, inputs: readonly ImportFile[]): Promise<RefusedFile> {
  const [target, ...sources] = await Promise.all(
    [path, ...inputs.map((file) => file.path)].map((each) => stat(each).catch(() => undefined)),
  );
  if (target && sources.some((source) => source?.ino === target.ino && source.dev === target.dev)) {
    throw new Failure('invalid-input', `${path} is being imported. Save the refused rows under another name.`);
  }
  const output = await open(path, 'w', 0o600).catch((error: unknown) => {
    throw new Failure('unwritable-file', `The refused rows cannot be saved: ${messageOf(error)}`);
  });
  const refusals: Refusals = new Map();
  return {
    add: (file, place, reason) =>
      void refusals.set(file, (refusals.get(file) ?? new Map<string, string>()).set(place, reason)),
    async write(node, choices) {
      for (const file of refusals.keys()) if (await isXmlFile(file.path)) refusals.delete(file);
      for await (const text of refusedRowsOf(node, choices, refusals)) await output.appendFile(text);
    },
    [Symbol.asyncDispose]: () => output.close(),
  };
}
