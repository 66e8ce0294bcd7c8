import { searchApi } from '../../../shared/api/search.ts';
import { summarise } from '../../../shared/person-summary.ts';
import { audienceOf } from '../../../shared/roles.ts';
import { indexOf } from '../../matching/search/search-index.ts';
import { similarRecords } from '../../matching/search/similar-records.ts';
import type { ConsoleHost } from '../host.ts';

export function register(host: ConsoleHost): void {
  const { registry } = host.node;
  host.keepRunning((signal) => indexOf(registry).follow(signal, (error) => host.reportError(error)));

  host.handle(searchApi.similar, async ({ except, ...draft }, { signer }) => {
    const similar = await similarRecords(registry, { ...draft, person_record_id: except }, audienceOf(signer.role));
    return similar.map((found) => summarise(found, registry.clock.now()));
  });
}
