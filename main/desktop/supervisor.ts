import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { type UtilityProcess, utilityProcess } from 'electron';
import { MINUTE, SECOND } from '../../shared/time.ts';
import type { DesktopOptions, FromEngine, ToEngine } from './protocol.ts';
import type { SupportLog } from './support-log.ts';

const FIRST_PAUSE = SECOND / 4;
const LONGEST_PAUSE = 30 * SECOND;
const STOP_PATIENCE = 15 * SECOND;
/** An engine that dies this often before it has ever been ready will not get better by itself. */
const MAX_FALSE_STARTS = 3;

/** Runs the engine in a utility process, and starts it again, at the same address, whenever it dies. */
export class Supervisor {
  #options: DesktopOptions;
  readonly #log: SupportLog;
  readonly #onMessage: (message: FromEngine) => void;
  readonly #secret = randomBytes(32).toString('base64url');
  #child: UtilityProcess | undefined;
  #wanted = false;
  #wasReady = false;
  #deaths = 0;

  constructor(options: DesktopOptions, log: SupportLog, onMessage: (message: FromEngine) => void) {
    this.#options = options;
    this.#log = log;
    this.#onMessage = onMessage;
  }

  start({ restoreFirst = false } = {}): void {
    this.#wanted = true;
    // Plain Node reads the engine, so it lies outside the archive.
    const launcher = join(__dirname.replace('app.asar', 'app.asar.unpacked'), 'engine-launcher.cjs');
    const child = utilityProcess.fork(launcher, [], { serviceName: 'People Finder engine' });
    const startedAt = performance.now();
    this.#child = child;
    child.once('spawn', () =>
      this.#send({ type: 'start', options: this.#options, secret: this.#secret, restoreFirst }),
    );
    child.on('message', (message: FromEngine) => {
      if (message.type === 'ready') {
        this.#wasReady = true;
        this.#options = { ...this.#options, port: Number(new URL(message.link).port) };
      }
      this.#onMessage(message);
    });
    child.once('exit', (code) => {
      this.#child = undefined;
      this.#log.write(`engine ended with code ${code}`);
      this.#onMessage({ type: 'transferring', isTransferring: false });
      if (this.#wanted) this.#restartAfter(performance.now() - startedAt, code);
    });
  }

  /** Lets the engine finish what it is saving. */
  async stop(): Promise<void> {
    this.#wanted = false;
    const child = this.#child;
    if (!child) return;
    const impatience = setTimeout(() => child.kill(), STOP_PATIENCE);
    this.#send({ type: 'stop' });
    await new Promise((resolve) => child.once('exit', resolve));
    clearTimeout(impatience);
  }

  #restartAfter(lifetime: number, code: number): void {
    this.#deaths = lifetime > MINUTE ? 1 : this.#deaths + 1;
    if (!this.#wasReady && this.#deaths >= MAX_FALSE_STARTS) {
      this.#onMessage({ type: 'failed', failure: { code: 'fault', message: `The engine ended with code ${code}.` } });
      return;
    }
    setTimeout(() => this.#wanted && this.start(), Math.min(FIRST_PAUSE * 2 ** (this.#deaths - 1), LONGEST_PAUSE));
  }

  #send(message: ToEngine): void {
    this.#child?.postMessage(message);
  }
}
