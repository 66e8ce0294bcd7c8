// The utility process starts here.
import { fork } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const NEEDED_NODE = 24;
const engine = join(__dirname, '../main/desktop/engine-process.js');

if (Number.parseInt(process.versions.node, 10) >= NEEDED_NODE) {
  void import(pathToFileURL(engine).href);
} else {
  // An older Electron's own Node cannot run the engine, so this process only passes messages to one that can.
  const child = fork(engine, { execPath: process.env.PEOPLE_FINDER_NODE || 'node', execArgv: [] });
  process.parentPort.on('message', ({ data }) => child.send(data));
  child.on('message', (message) => process.parentPort.postMessage(message));
  child.on('error', () => process.exit(1));
  child.on('exit', (code) => process.exit(code ?? 1));
}
