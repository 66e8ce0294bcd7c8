import { setTimeout as pause } from 'node:timers/promises';
import { type NodeOptions, openNode } from '../node/node.ts';
import { type Engine, type EngineOptions, printError, startEngine } from './engine.ts';
import { announceRunning, withdrawAnnouncement } from './running-console.ts';

/** Long enough for the answer to the call that asked for a restart to leave. */
const ANSWER_GRACE_MS = 250;

export type CentreOptions = Pick<NodeOptions, 'dataDir' | 'clock'> & Omit<EngineOptions, 'restart'>;

export interface Centre extends AsyncDisposable {
  /** Another object after a restart, at the same address and with the same secret. */
  readonly engine: Engine;
  /** Rejects if the centre could not come back from a restart; never resolves. */
  failed: Promise<never>;
  close(): Promise<void>;
}

/** Opens a data folder and runs an engine on it: what the command line, the desktop shell and the demo all start. */
export async function startCentre({ dataDir, clock, ...options }: CentreOptions): Promise<Centre> {
  const reportError = options.reportError ?? printError;
  const failure = Promise.withResolvers<never>();
  failure.promise.catch(() => undefined);
  let restarting = Promise.resolve();

  async function open(address: Pick<EngineOptions, 'port' | 'secret'> = {}): Promise<Engine> {
    const node = await openNode({ dataDir, clock });
    try {
      return await startEngine(node, { ...options, ...address, restart });
    } catch (error) {
      await node.close();
      throw error;
    }
  }

  async function shut(): Promise<void> {
    await engine.close();
    await engine.host.node.close();
  }

  function restart(whileClosed: () => Promise<void>): void {
    restarting = restarting
      .then(async () => {
        await pause(ANSWER_GRACE_MS);
        await shut();
        await whileClosed().catch(reportError);
        engine = await open({ port: engine.port, secret: engine.secret });
      })
      .catch(failure.reject);
  }

  async function close(): Promise<void> {
    await restarting;
    await withdrawAnnouncement(dataDir);
    await shut();
  }

  let engine = await open();
  await announceRunning(dataDir, engine).catch(reportError);
  return {
    get engine() {
      return engine;
    },
    failed: failure.promise,
    close,
    [Symbol.asyncDispose]: close,
  };
}
