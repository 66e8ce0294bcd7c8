import type { SelectQueryBuilder } from 'kysely';
import type { Alert } from '../../../shared/api/search.ts';
import { summarise } from '../../../shared/person-summary.ts';
import type { Audience } from '../../../shared/roles.ts';
import { loadCases } from '../../registry/cases.ts';
import type { Registry } from '../../registry/registry.ts';
import type { AlertRow } from '../../store/migrations/004-search.ts';
import { flagOf, type Tables } from '../../store/tables.ts';
import { listEnquiries } from './enquiries.ts';

const MAX_OPEN_ALERTS_SHOWN = 200;
const HANDLED_ALERTS_SHOWN = 20;

type AlertQuery = SelectQueryBuilder<Tables, 'alerts' | 'persons', object>;

/** Alerts about persons whom the audience may see now. */
function visibleAlerts({ store, clock }: Registry, audience: Audience, handled: boolean): AlertQuery {
  return store.read
    .selectFrom('alerts')
    .crossJoin('persons')
    .whereRef('persons.id', '=', 'alerts.person_id')
    .where('handled', '=', flagOf(handled))
    .where('live_until', '>', clock.now())
    .$if(audience !== 'staff', (query) => query.where('restricted', '=', 0));
}

export async function countAlerts(registry: Registry, audience: Audience): Promise<number> {
  const counting = visibleAlerts(registry, audience, false).select(({ fn }) => fn.countAll<number>().as('count'));
  return (await counting.executeTakeFirstOrThrow()).count;
}

/** Those that wait, then the latest that were dealt with; each newest first. */
export async function listAlerts(registry: Registry, audience: Audience): Promise<Alert[]> {
  const newest = (handled: boolean, limit: number): Promise<AlertRow[]> =>
    visibleAlerts(registry, audience, handled).selectAll('alerts').orderBy('at', 'desc').limit(limit).execute();
  const rows = [...(await newest(false, MAX_OPEN_ALERTS_SHOWN)), ...(await newest(true, HANDLED_ALERTS_SHOWN))];
  const cases = await loadCases(
    registry,
    rows.map((row) => row.person_id),
    audience,
  );
  const enquiries = new Map(
    (await listEnquiries(registry.store.read, 'staff')).map((enquiry) => [enquiry.id, enquiry]),
  );
  return rows.flatMap((row): Alert[] => {
    const found = cases.get(row.person_id);
    if (!found) return [];
    const enquiry = enquiries.get(row.enquiry_id ?? '');
    const cause: Alert['cause'] = enquiry
      ? { kind: 'match', enquiry }
      : { kind: 'status', before: row.status_before, after: row.status_after };
    return [
      {
        id: row.id,
        at: row.at,
        person: summarise(found, registry.clock.now()),
        cause,
        handledBy: row.handled_by ?? undefined,
      },
    ];
  });
}

/** With no name, the alert waits again. */
export async function setHandled({ store }: Registry, id: string, by: string | undefined): Promise<void> {
  const change = { handled: flagOf(by !== undefined), handled_by: by ?? null };
  await store.write(({ db }) => db.updateTable('alerts').set(change).where('id', '=', id).execute());
}
