import { type DecisionCounts, queuesApi } from '../../../shared/api/queues.ts';
import { hasRole } from '../../../shared/roles.ts';
import { conflicts, countConflicts } from '../../queues/conflicts.ts';
import { heldDeaths, markedNotes } from '../../queues/deaths.ts';
import { countExtendable, expiringPeople, extendPeople } from '../../queues/expiring.ts';
import { countLateNews, hiddenRecords, hiddenRows } from '../../queues/hidden.ts';
import { countOf } from '../../queues/queued-person.ts';
import { answerRequest, openRequests, publicRequests } from '../../queues/requests.ts';
import { waitingGroups } from '../../queues/waiting.ts';
import { recordAudit } from '../../registry/audit.ts';
import { EARLIEST_PLAUSIBLE } from '../../registry/clock.ts';
import { settleConflict } from '../../registry/staff-actions.ts';
import { clockDoubt, confirmClock } from '../../registry/steady-clock.ts';
import type { StaffSigner } from '../../trust/keys.ts';
import type { ConsoleHost } from '../host.ts';

export function register(host: ConsoleHost): void {
  const { registry } = host.node;

  async function countDecisions({ role }: StaffSigner): Promise<DecisionCounts> {
    const isCoordinator = hasRole(role, 'coordinator');
    return {
      deaths: isCoordinator ? await countOf(markedNotes(registry, 'death_pending')) : 0,
      requests: isCoordinator ? (await openRequests(registry)).length : 0,
      conflicts: await countConflicts(registry),
      expiring: await countExtendable(registry),
      lateNews: await countLateNews(registry),
    };
  }

  host.handle(queuesApi.decisions, (_, { signer }) => countDecisions(signer));
  host.handle(queuesApi.counts, async (_, { signer }) => ({
    ...(await countDecisions(signer)),
    hidden: await countOf(hiddenRows(registry)),
    waiting: (await waitingGroups(registry)).total,
  }));
  host.handle(queuesApi.deaths, () => heldDeaths(registry));
  host.handle(queuesApi.requests, () => publicRequests(registry));
  host.handle(queuesApi.answerRequest, (answer, { signer }) => answerRequest(registry, signer, answer));
  host.handle(queuesApi.conflicts, () => conflicts(registry));
  host.handle(queuesApi.settle, ({ id }, { signer }) => settleConflict(registry, signer, id));
  host.handle(queuesApi.expiring, () => expiringPeople(registry));
  host.handle(queuesApi.extend, async ({ ids, days }, { signer }) => ({
    extended: await extendPeople(registry, signer, ids, days),
  }));
  host.handle(queuesApi.hidden, ({ name }, { signer }) => hiddenRecords(registry, signer, name));
  host.handle(queuesApi.waiting, () => waitingGroups(registry));

  host.handle(queuesApi.clockDoubt, async () => {
    const doubt = await clockDoubt(registry);
    const now = registry.clock.now();
    return doubt ? { now, expected: now - doubt.skew, couldBeRight: now >= EARLIEST_PLAUSIBLE } : null;
  });
  host.handle(queuesApi.confirmClock, async (_, { signer }) => {
    await confirmClock(registry);
    await recordAudit(registry, { actor: signer, action: 'clock-confirmed' });
  });
}
