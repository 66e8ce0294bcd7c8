import { Failure } from '../../shared/failure.ts';
import type { RouterAddress } from '../../shared/router-address.ts';
import { isComplete, type VisitReport } from '../../shared/router-visit.ts';
import type { Node } from '../node/node.ts';
import { Station, type StationOptions } from './station.ts';

const MOST_ATTEMPTS = 3;
const WORTH_RETRYING = ['router-closed', 'router-stalled', 'router-silent'];

function added<Counts extends object>(earlier: Counts, later: Counts): Counts {
  return Object.fromEntries(
    Object.entries(later).map(([key, count]) => [key, count + earlier[key as keyof Counts]]),
  ) as Counts;
}

function unfinished({ left }: VisitReport): Failure {
  const causes = [
    left.incoming > 0 && `did not send ${left.incoming} of the bundles it lists`,
    left.outgoing > 0 && `did not confirm ${left.outgoing} of the bundles it was given`,
  ];
  return new Failure('router-stalled', `The router ${causes.filter(Boolean).join(' and ')}.`);
}

/** One exchange, both ways, until the link is quiet. A link that is cut or stalls is dialled again, twice at most. */
export async function syncOnce(
  node: Node,
  address: RouterAddress,
  options: StationOptions & { onProgress?(report: VisitReport): void } = {},
): Promise<VisitReport> {
  const station = await Station.open(node, { linkSuffix: '-sync', ...options });
  let total: VisitReport | undefined;
  for (let attempt = 1; ; attempt++) {
    const visit = station.dial(address);
    const progress = setInterval(() => options.onProgress?.(visit.report), 1000);
    await visit.untilQuiet();
    clearInterval(progress);
    const isStalled = visit.report.quiet && !isComplete(visit.report);
    const report = await visit.close(isStalled ? unfinished(visit.report) : undefined);
    await station.settled();
    if (total && !report.peer) return total;
    total = total
      ? {
          ...report,
          startedAt: total.startedAt,
          problems: [...total.problems, ...report.problems],
          received: added(total.received, report.received),
          handedOver: added(total.handedOver, report.handedOver),
        }
      : report;
    if (attempt === MOST_ATTEMPTS || !report.peer || !WORTH_RETRYING.includes(report.failure?.code ?? '')) return total;
  }
}
