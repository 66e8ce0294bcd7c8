import { indexOf } from '../../matching/search/search-index.ts';
import type { ServerFeature } from '../feature.ts';

export const feature: ServerFeature = {
  run: ({ node, log }, signal) =>
    indexOf(node.registry).follow(signal, (err) => log.error({ err }, 'the search index could not be updated')),
};
