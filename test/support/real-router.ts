import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { listenOn } from '../../main/liberouter/link/sockets.ts';

const SCAMPI = 'fi.tkk.netlab.dtn.scampi';

interface Ports {
  api: number;
  tcpcl: number;
  announcer: number;
}

/** Loopback is the router's only interface, and it dials nothing but the announcer that it is given. */
function settingsFor({ api, tcpcl, announcer }: Ports, dials?: number) {
  const parts: Record<string, Record<string, string | number | boolean>> = {
    Core: {
      nodeID: 'self',
      localCache: 'own',
      peerCache: 'heard',
      persistentCache: 'kept',
      interfaceDiscoverers: 'onlyLoopback',
      routingModules: 'flood',
      tmpDir: 'data/tmp',
      fileBackingThreshold: 15_000,
      multihopDiscovery: false,
    },
    Storage: { path: 'data/storage' },
    self: { class: `${SCAMPI}.core.identity.RSASHA256`, autogenerate: true, path: 'data/self' },
    onlyLoopback: { class: `${SCAMPI}.comms.interfaces.LoopbackInterfaceDiscoverer`, interfaceConfig: 'lo' },
    lo: {
      apiServers: 'api',
      bundleServices: 'tcpcl',
      announcers: 'announcer',
      topologyController: 'mesh',
      ...(dials && { discoverers: 'finder' }),
    },
    api: { port: api },
    tcpcl: { class: `${SCAMPI}.comms.bundleservices.TCPCLBundleService`, port: tcpcl },
    announcer: {
      class: `${SCAMPI}.comms.discovery.PassiveAnnouncer`,
      port: announcer,
      bundleServiceTypes: 'tcpcl',
      bundleServiceParams: tcpcl,
    },
    mesh: { class: `${SCAMPI}.comms.interfaces.FullMeshTopologyController` },
    flood: { class: `${SCAMPI}.routing.modules.Epidemic`, priority: 100 },
  };
  for (const cache of ['own', 'heard', 'kept'])
    parts[cache] = { class: `${SCAMPI}.core.FIFOCacheManager`, path: `data/${cache}` };
  if (dials)
    parts.finder = {
      class: `${SCAMPI}.comms.discovery.UnicastDiscoverer`,
      targetAddress: '127.0.0.1',
      targetPort: dials,
      recheckPeriod: 1,
    };
  return Object.entries(parts)
    .flatMap(([part, values]) => Object.entries(values).map(([key, value]) => `${part}.${key} = ${value}\n`))
    .join('');
}

async function freePorts(): Promise<Ports> {
  const servers = [createServer(), createServer(), createServer()];
  const [api = 0, tcpcl = 0, announcer = 0] = await Promise.all(
    servers.map((server) => listenOn(server, 0, '127.0.0.1')),
  );
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return { api, tcpcl, announcer };
}

function isListening(port: number) {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'data')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Runs SCAMPI in `dir`. `dials` is an announcer's port. */
export async function startRealRouter(jar: string, dir: string, dials?: number) {
  const ports = await freePorts();
  writeFileSync(join(dir, 'settings.txt'), settingsFor(ports, dials));
  const args = ['-Djava.net.preferIPv4Stack=true', '-jar', jar, '-s', '-l', 'error', 'settings.txt'];
  const java = spawn('java', args, { cwd: dir, stdio: 'ignore' });
  const exited = once(java, 'exit');
  const kill = () => java.kill('SIGKILL');
  process.once('exit', kill);
  while (!((await isListening(ports.api)) && (await isListening(ports.announcer)))) {
    if (java.exitCode !== null) throw new Error(`The router ended with code ${java.exitCode}.`);
    await sleep(200);
  }
  const stop = async () => {
    process.off('exit', kill);
    java.kill();
    await exited;
  };
  return {
    dir,
    ports,
    url: `tcpcl://127.0.0.1:${ports.tcpcl}`,
    apiUrl: `scampi://127.0.0.1:${ports.api}`,
    stop,
    [Symbol.asyncDispose]: stop,
  };
}

export type RealRouter = Awaited<ReturnType<typeof startRealRouter>>;
