import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export interface LinkConditions {
  roundTripMs?: number;
  /** In each direction. */
  bitsPerSecond?: number;
  /** Asked once for each direction of each connection: what goes wrong, after how many bytes. */
  fault?: (direction: Direction) => Fault | undefined;
}

export type Direction = 'up' | 'down';

export interface Fault {
  afterBytes: number;
  /** A cut resets the connection; a stall swallows all that follows and says nothing; a flip damages one byte. */
  kind: 'cut' | 'stall' | 'flip';
}

export interface BadLink {
  url: string;
  /** May be changed at any time; faults apply to later connections. */
  conditions: LinkConditions;
  /** The port that later connections are led to, as by a load balancer. */
  targetPort: number;
  bytes: Record<Direction, number>;
  /** Sees everything that crosses. */
  tap?: (bytes: Buffer) => void;
  close(): Promise<void>;
}

const PACKET_BYTES = 1400;
const BUFFER_BYTES = 256 * 1024;

/** A TCP relay to a port on loopback that delays, throttles, stalls and cuts. */
export async function startBadLink(targetUrl: string, conditions: LinkConditions = {}): Promise<BadLink> {
  const sockets = new Set<Socket>();
  // Shared by all connections, so that opening more of them gains no bandwidth.
  const busyUntil = { up: 0, down: 0 };

  function carry(from: Socket, to: Socket, direction: Direction, opensAt: number) {
    const fault = link.conditions.fault?.(direction);
    const queue: { at: number; packet?: Buffer }[] = [];
    let carried = 0;
    let queued = 0;

    function deliver(packet: Buffer) {
      const untilFault = fault ? fault.afterBytes - carried : Number.POSITIVE_INFINITY;
      carried += packet.length;
      const strikes = untilFault < packet.length;
      if (strikes && untilFault >= 0 && fault?.kind === 'flip') packet[untilFault] ^= 0x10;
      const passed = strikes && fault?.kind !== 'flip' ? packet.subarray(0, Math.max(0, untilFault)) : packet;
      link.bytes[direction] += passed.length;
      link.tap?.(passed);
      to.write(passed);
      if (strikes && fault?.kind === 'cut') for (const socket of [from, to]) socket.destroy();
    }

    function pump() {
      while (queue.length > 0 && queue[0].at <= performance.now() && !to.destroyed) {
        const { packet } = queue.shift() as (typeof queue)[0];
        if (packet) deliver(packet);
        else to.end();
        queued -= packet?.length ?? 0;
      }
      if (queued < BUFFER_BYTES) from.resume();
      if (queue.length > 0 && !to.destroyed) setTimeout(pump, Math.max(0, queue[0].at - performance.now()));
    }

    function enqueue(packet?: Buffer) {
      const { roundTripMs = 0, bitsPerSecond = Number.POSITIVE_INFINITY } = link.conditions;
      const sendingMs = ((packet?.length ?? 0) * 8000) / bitsPerSecond;
      busyUntil[direction] = Math.max(busyUntil[direction], performance.now()) + sendingMs;
      queued += packet?.length ?? 0;
      const at = Math.max(busyUntil[direction], opensAt) + roundTripMs / 2;
      if (queue.push({ at, packet }) === 1) setImmediate(pump);
    }

    from.on('data', (data: Buffer) => {
      const step = link.conditions.bitsPerSecond ? PACKET_BYTES : data.length;
      for (let start = 0; start < data.length; start += step) enqueue(data.subarray(start, start + step));
      if (queued >= BUFFER_BYTES) from.pause();
    });
    from.on('error', () => from.destroy());
    from.on('close', () => {
      sockets.delete(from);
      enqueue();
    });
    sockets.add(from);
  }

  const relay = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: '127.0.0.1', port: link.targetPort, noDelay: true });
    // TCP's own handshake takes a round trip before the first byte leaves.
    const opensAt = performance.now() + (link.conditions.roundTripMs ?? 0);
    carry(near, far, 'up', opensAt);
    carry(far, near, 'down', opensAt);
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');

  const target = new URL(targetUrl);
  const link: BadLink = {
    url: `${target.protocol}//127.0.0.1:${(relay.address() as AddressInfo).port}`,
    conditions,
    targetPort: Number(target.port),
    bytes: { up: 0, down: 0 },
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => relay.close(resolve));
    },
  };
  return link;
}
