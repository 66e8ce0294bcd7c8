// The engine's side of the desktop app. It runs in a process of its own, so a fault here never takes the window down.
import { unrestrictedReunionsFound } from '../../shared/api/duplicates.ts';
import { Failure, messageOf } from '../../shared/failure.ts';
import { SECOND } from '../../shared/time.ts';
import { type Centre, type CentreOptions, startCentre } from '../console/centre.ts';
import { printError } from '../console/engine.ts';
import { linkToRunningConsole } from '../console/running-console.ts';
import { describeFault } from './describe-fault.ts';
import type { FromEngine, ToEngine } from './protocol.ts';

const { parentPort } = process as Partial<Pick<NodeJS.Process, 'parentPort'>>;
let starting: Promise<Centre | undefined> | undefined;

function send(message: FromEngine): void {
  if (parentPort) parentPort.postMessage(message);
  else if (process.connected) process.send?.(message);
}

function reportError(error: unknown): void {
  printError(error);
  send({ type: 'fault', description: describeFault(error) });
}

function onEvent(name: string, payload: unknown): void {
  if (name === unrestrictedReunionsFound.name) send({ type: 'reunions', count: (payload as { count: number }).count });
}

function reportTransfers(centre: Centre): void {
  let wasTransferring = false;
  setInterval(() => {
    const { engine } = centre;
    const isTransferring =
      engine.hasRunningJobs() || engine.host.service('routers').links.visits.some(({ quiet }) => !quiet);
    if (isTransferring !== wasTransferring) send({ type: 'transferring', isTransferring });
    wasTransferring = isTransferring;
  }, SECOND).unref();
}

async function start({
  options,
  secret,
  restoreFirst,
}: Extract<ToEngine, { type: 'start' }>): Promise<Centre | undefined> {
  const running = await linkToRunningConsole(options.dataDir);
  if (running) return void send({ type: 'ready', link: running });
  if (restoreFirst) await (await import('../backup/restore.ts')).restoreLatest(options.dataDir);
  const chosen: CentreOptions = { ...options, secret, reportError, onEvent };
  const centre = await (options.flags?.demo
    ? (await import('../demo/demo.ts')).startDemo(chosen)
    : startCentre(chosen));
  centre.failed.catch(die);
  reportTransfers(centre);
  send({ type: 'ready', link: `${centre.engine.origin}/#secret=${secret}` });
  return centre;
}

function die(error: unknown): void {
  reportError(error);
  process.exit(1);
}

async function stop(): Promise<void> {
  await (await starting)?.close();
  process.exit(0);
}

function obey(message: ToEngine): void {
  if (message.type === 'stop') return void stop().catch(die);
  starting = start(message).catch((error: unknown) => {
    reportError(error);
    return void send({
      type: 'failed',
      failure: { code: error instanceof Failure ? error.code : 'fault', message: messageOf(error) },
    });
  });
}

process.on('uncaughtException', die);
// Ctrl+C reaches every process of the terminal. The shell decides when this one stops.
process.on('SIGINT', () => undefined);
if (parentPort) parentPort.on('message', ({ data }) => obey(data));
else process.on('message', obey).on('disconnect', () => obey({ type: 'stop' }));
