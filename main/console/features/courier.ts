import { setTimeout as sleep } from 'node:timers/promises';
import { courierApi, watchChanged } from '../../../shared/api/courier.ts';
import { MINUTE, SECOND } from '../../../shared/time.ts';
import { readCourierFile, writeCourierFile } from '../../courier/courier-file.ts';
import { otherCentres } from '../../courier/parcels.ts';
import { FolderWatcher, setWatchedFolder } from '../../courier/watched-folder.ts';
import type { ConsoleHost } from '../host.ts';

const LOOK_INTERVAL = SECOND;

export function register(host: ConsoleHost): void {
  const { node } = host;
  const watcher = new FolderWatcher(node);

  async function keepWatching(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const before = watcher.state;
      let pause = LOOK_INTERVAL;
      try {
        await watcher.look(signal);
      } catch (error) {
        host.reportError(error);
        pause = MINUTE;
      }
      if (watcher.state !== before) host.emit(watchChanged, undefined);
      await sleep(pause, undefined, { signal }).catch(() => undefined);
    }
  }
  host.keepRunning(keepWatching);

  host.handle(courierApi.recipients, async () => (await otherCentres(node)).map(({ name }) => name));
  host.handleDownload(courierApi.write, ({ photos }, { signer }) => ({
    fileName: `${node.identity.certificate.name} ${new Date(node.clock.now()).toISOString().slice(0, 10)}.pfcourier`,
    contentType: 'application/octet-stream',
    body: writeCourierFile(node, { photos, by: signer }),
  }));
  // Stopping early must leave the connection open, or the refusal would never arrive.
  host.handleUpload(courierApi.read, (_input, body, { signer }) =>
    readCourierFile(node, body.iterator({ destroyOnReturn: false }), signer).finally(() => body.resume()),
  );
  host.handle(courierApi.watchState, () => watcher.state);
  host.handle(courierApi.watch, async ({ folder }, { signer }) => void (await setWatchedFolder(node, folder, signer)));
}
