import { hasWrongClock, NEAR_CEILING, ROUTER_CEILING, sumOf, type VisitReport } from '../../shared/router-visit.ts';
import { HOUR } from '../../shared/time.ts';

function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

function listed(parts: [count: number, one: string, many?: string][]): string {
  return parts.flatMap((part) => (part[0] > 0 ? counted(...part) : [])).join(', ') || 'nothing';
}

export function describeProgress({ received, handedOver, left }: VisitReport): string {
  return `${counted(received.bundles, 'bundle')} in, ${sumOf(handedOver)} out, ${left.incoming + left.outgoing} to go`;
}

export function describeVisit({ received, handedOver, heldBack }: VisitReport): string {
  const news = listed([
    [received.persons, 'person'],
    [received.notes, 'note'],
    [received.batches, 'signed batch', 'signed batches'],
  ]);
  const lines = [
    received.bundles > 0
      ? `Received ${counted(received.bundles, 'bundle')}. New here: ${news}.`
      : 'The router had nothing new.',
    `Handed over: ${listed([
      [handedOver.news + handedOver.sought + handedOver.others, 'bundle for phones', 'bundles for phones'],
      [handedOver.parcels, 'parcel for other centres', 'parcels for other centres'],
      [handedOver.carried, 'carried bundle'],
    ])}.`,
  ];
  if (received.turnedAway > 0) lines.push(`Skipped as expired or blocked: ${counted(received.turnedAway, 'bundle')}.`);
  if (sumOf(heldBack) > 0) {
    const held = listed([
      [heldBack.news, 'person with news', 'persons with news'],
      [heldBack.sought, 'person sought', 'persons sought'],
      [heldBack.others, 'other person'],
      [heldBack.batches, 'signed batch', 'signed batches'],
    ]);
    lines.push(`Held back to protect the routers: ${held}.`);
  }
  return lines.join('\n');
}

export function warningsOf(report: VisitReport): string[] {
  const warnings: string[] = [];
  if (report.routerBundles >= NEAR_CEILING) {
    const ceiling = ROUTER_CEILING.toLocaleString('en');
    warnings.push(
      `The router holds ${counted(report.routerBundles, 'bundle')}. Above about ${ceiling}, stock routers stop passing their backlog to each other.`,
    );
  }
  if (hasWrongClock(report)) {
    warnings.push(
      `The router's clock is ${counted(Math.round(Math.abs(report.clockSkew) / HOUR), 'hour')} ${report.clockSkew > 0 ? 'ahead of' : 'behind'} this computer's.`,
    );
  }
  return warnings;
}
