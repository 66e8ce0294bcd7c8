import { AutomaticBackups } from '../../backup/automatic.ts';
import type { ServerFeature } from '../feature.ts';

export const feature: ServerFeature = {
  async runAlone({ node, log }, signal) {
    if (node.store.dialect !== 'sqlite') return;
    await new AutomaticBackups(node).keepRunning(signal, (err) => log.error({ err }, 'automatic backup failed'));
  },
};
