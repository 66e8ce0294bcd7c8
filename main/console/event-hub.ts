import type { WebSocket } from 'ws';
import type { PushedEvent } from '../../shared/api/contract.ts';
import { mayAccess } from './guard.ts';
import type { Sessions } from './host.ts';

/** Pushes events to open windows. Each window's only message is its current session token. */
export class EventHub {
  readonly #tokens = new Map<WebSocket, string>();
  readonly #sessions: Sessions;

  constructor(sessions: Sessions) {
    this.#sessions = sessions;
  }

  add(socket: WebSocket): void {
    this.#tokens.set(socket, '');
    socket.on('message', (token) => this.#tokens.set(socket, String(token)));
    socket.on('close', () => this.#tokens.delete(socket));
  }

  /** Without the closing handshake, which a sleeping tab would never answer. */
  dropAll(): void {
    for (const socket of this.#tokens.keys()) socket.terminate();
  }

  /** Sessions are looked up afresh each time, so a locked window hears nothing meant for staff. */
  async emit(event: PushedEvent, payload: unknown): Promise<void> {
    const message = JSON.stringify({ name: event.name, payload });
    for (const [socket, token] of this.#tokens) {
      const signer = token && event.access !== 'anyone' ? await this.#sessions.resolve(token) : undefined;
      if (mayAccess(signer, event.access) && socket.readyState === socket.OPEN) socket.send(message);
    }
  }
}
