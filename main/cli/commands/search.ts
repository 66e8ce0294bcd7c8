import { type Command, Option } from 'commander';
import { SEXES, STATUSES } from '../../../pfif/model.ts';
import { TRUST_LEVELS } from '../../../shared/case.ts';
import type { PeopleFilter } from '../../../shared/people-filter.ts';
import type { SearchHit } from '../../matching/search/search.ts';
import { printResult, tell, wholeNumber, withNode } from '../support.ts';

const SLOW_MS = 3000;

interface Options extends Pick<PeopleFilter, 'minAge' | 'maxAge' | 'place' | 'trust'> {
  limit: number;
  status?: PeopleFilter['statuses'];
  sex?: PeopleFilter['sexes'];
}

interface Result {
  id: string;
  full_name: string;
  status: string | null;
  score: number;
  matched_on: SearchHit['matchedOn'];
}

function resultOf({ found, score, matchedOn }: SearchHit): Result {
  const { id, person, status = null } = found;
  return { id, full_name: person.full_name, status, score, matched_on: matchedOn };
}

function describe(results: Result[]): string {
  const line = ({ id, full_name, status, score }: Result): string =>
    [score.toFixed(2), (status ?? '-').padEnd(18), full_name.replaceAll('\n', ' / ').padEnd(32), id].join('  ');
  return results.map(line).join('\n');
}

export function register(program: Command): void {
  program
    .command('search')
    .description('find people by name however it is spelt, or by phone, id or description; best first')
    .argument('<query...>', 'what to look for')
    .option('--limit <n>', 'the most results to print', wholeNumber(1, 1_000_000), 20)
    .addOption(new Option('--status <status...>', 'only with one of these statuses').choices([...STATUSES, 'none']))
    .addOption(new Option('--sex <sex...>', 'only of one of these sexes').choices(SEXES))
    .addOption(new Option('--trust <level...>', 'only at one of these levels of trust').choices(TRUST_LEVELS))
    .option('--min-age <years>', 'only those who may be this old or older', wholeNumber(0, 150))
    .option('--max-age <years>', 'only those who may be this old or younger', wholeNumber(0, 150))
    .option('--place <text>', 'only with this in their home or last known location')
    .action(async (words: string[], { limit, status, sex, ...others }: Options, command: Command) => {
      const { MAX_HITS, searchPeople } = await import('../../matching/search/search.ts');
      const { indexOf } = await import('../../matching/search/search-index.ts');
      await withNode(command, async ({ registry }) => {
        const filter = { ...others, statuses: status, sexes: sex };
        const slow = setTimeout(() => tell('Bringing the search index up to date…'), SLOW_MS).unref();
        const { hits } = await searchPeople(registry, { query: words.join(' '), audience: 'staff', filter, limit });
        clearTimeout(slow);
        printResult(command, hits.map(resultOf), describe);
        if (hits.length === 0) tell('No one matches.');
        if (hits.length === MAX_HITS && limit > MAX_HITS) tell(`A search gives at most ${MAX_HITS} results.`);
        await indexOf(registry).saveIfDue();
      });
    });
}
