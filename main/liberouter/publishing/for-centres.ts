import { MINUTE, SECOND } from '../../../shared/time.ts';
import { packParcels, recipientsOf } from '../../courier/parcels.ts';
import type { Node } from '../../node/node.ts';
import { lastBatchSeq } from '../../registry/log-reader.ts';
import { URGENT } from '../../sync/backlog.ts';
import { itemsOfParcel, type ParcelLabel } from '../parcel-items.ts';
import { PARCEL_SERVICE } from '../services.ts';
import { type Budget, RENEWAL_MARGIN } from './budget.ts';
import type { Draft, RouterView } from './draft.ts';

const MEGABYTE = 1024 * 1024;
/** A phone's router has a cache of 100 MB, and drops its oldest bundles when that is full. */
export const MOST_PARCEL_BYTES = 48 * MEGABYTE;
/** Older work stops here, so that a huge import leaves room for what is done next. */
const MOST_BACKLOG_BYTES = 32 * MEGABYTE;
/** The latest batches go ahead of the backlog. */
const RECENT_BATCHES = 25;
/** This many entries travel as one parcel, so those that are urgent need none of their own. */
const FEW_ENTRIES = 200;
/** On a link that stays up, one parcel for each small change would use up the budget, so changes are gathered. */
const GATHERING = { promptParcels: 10, first: 15 * SECOND, longest: 30 * MINUTE } as const;

type Range = Pick<ParcelLabel, 'after' | 'through' | 'isUrgentOnly'>;

interface Load {
  range: Range;
  /** It stops where all our live parcels would come to more. */
  mostBytes: number;
}

/** What the parcels leave out: of the whole log, or of its urgent batches. */
function gapsIn(parcels: readonly Range[], head: number, among: 'all' | 'urgent' = 'all'): Range[] {
  const covered = parcels.filter(({ isUrgentOnly }) => among === 'urgent' || !isUrgentOnly);
  const gaps: Range[] = [];
  let reached = 0;
  for (const { after, through } of [...covered.toSorted((a, b) => a.after - b.after), { after: head, through: head }]) {
    if (Math.min(after, head) > reached) gaps.push({ after: reached, through: Math.min(after, head) });
    reached = Math.max(reached, through);
  }
  return gaps;
}

/** Keeps one router supplied with fresh parcels that together hold our whole log, for the centres trusted now. */
export class ParcelPublisher {
  readonly #node: Node;
  #rounds = 0;
  #nextRoundAt = 0;

  constructor(node: Node) {
    this.#node = node;
  }

  /** Returns how many batches are left out, and when to try them again. */
  async choose(
    router: RouterView,
    budget: Budget,
    draft: Draft,
    isHurried: boolean,
  ): Promise<{ batches: number; dueAt: number }> {
    const recipients = await recipientsOf(this.#node);
    if (!recipients) return { batches: 0, dueAt: Number.POSITIVE_INFINITY };
    const fresh = await this.#freshParcels();
    const covered: Range[] = [];
    let refused = 0;
    for (const { id, label, isReusable } of fresh.toSorted((a, b) => urgencyOf(b.label) - urgencyOf(a.label))) {
      if (label.recipients !== recipients || !(isReusable || router.has(id))) continue;
      covered.push(label);
      if (router.has(id)) continue;
      if (budget.spend('parcels', 0, 1)) draft.outgoing.push({ id, cargo: 'parcels' });
      else if (!label.isUrgentOnly) refused += label.through - label.after;
    }

    const head = await lastBatchSeq(this.#node.store.read);
    const leftOut = (): number => gapsIn(covered, head).reduce((sum, gap) => sum + gap.through - gap.after, refused);
    const gaps = gapsIn(covered, head);
    const uptime = this.#node.clock.uptime();
    if (gaps.length > 0 && !isHurried && uptime < this.#nextRoundAt && !(await this.#hasUrgent(gaps))) {
      return { batches: leftOut(), dueAt: this.#nextRoundAt };
    }
    let bytes = fresh.reduce((sum, { ownBytes }) => sum + ownBytes, 0);
    const loads = inOrderOfUse(gaps, head);
    // The budget or a pulled cable may stop the rest anywhere, and no record must arrive without its restriction.
    if (await this.#takeSeveralParcels(loads)) {
      const urgent = gapsIn(covered, head, 'urgent');
      loads.unshift(
        ...urgent.map((gap): Load => ({ range: { ...gap, isUrgentOnly: true }, mostBytes: MOST_PARCEL_BYTES })),
      );
    }
    for (const { range, mostBytes } of loads) {
      let { after } = range;
      if (budget.room('parcels') === 0 || bytes >= mostBytes) continue;
      for await (const parcel of packParcels(this.#node, range)) {
        if (bytes + parcel.bytes.length > mostBytes || !budget.spend('parcels', 1)) break;
        const contents: ParcelLabel = { ...range, after, through: parcel.lastSeq, recipients };
        draft.make(
          { service: PARCEL_SERVICE, cargo: 'parcels', person_id: null, contents },
          itemsOfParcel(parcel.bytes),
        );
        covered.push(contents);
        bytes += parcel.bytes.length;
        after = parcel.lastSeq;
      }
    }
    if (gaps.length > 0 && ++this.#rounds >= GATHERING.promptParcels) {
      this.#nextRoundAt =
        uptime + Math.min(GATHERING.first * 2 ** (this.#rounds - GATHERING.promptParcels), GATHERING.longest);
    }
    return { batches: leftOut(), dueAt: Number.POSITIVE_INFINITY };
  }

  async #freshParcels(): Promise<{ id: string; ownBytes: number; isReusable: boolean; label: ParcelLabel }[]> {
    const rows = await this.#node.store.read
      .selectFrom('bundles')
      .leftJoin('bundle_bytes', 'bundle_bytes.id', 'bundles.id')
      .select(['bundles.id', 'size', 'made_as', 'contents', 'bundle_bytes.id as kept'])
      .where('service', '=', PARCEL_SERVICE)
      .where('person_id', 'is', null)
      .where('contents', 'like', '{%')
      .where('expires_at', '>', this.#node.clock.now() + RENEWAL_MARGIN)
      .orderBy('stored_at', 'desc')
      .execute();
    return rows.map(({ id, size, made_as, kept, contents }) => ({
      id,
      ownBytes: made_as ? size : 0,
      isReusable: made_as !== null && kept !== null,
      label: JSON.parse(contents ?? '') as ParcelLabel,
    }));
  }

  async #takeSeveralParcels([load, another]: readonly Load[]): Promise<boolean> {
    if (!load || another) return another !== undefined;
    const { entries } = await this.#node.store.read
      .selectFrom('batches')
      .select(({ fn }) => fn.sum<number>('entry_count').as('entries'))
      .where((batch) => batch.between('seq', load.range.after + 1, load.range.through))
      .executeTakeFirstOrThrow();
    return entries > FEW_ENTRIES;
  }

  /** Restrictions, takedowns and revocations do not wait. */
  async #hasUrgent(gaps: readonly Range[]): Promise<boolean> {
    const urgent = this.#node.store.read.selectFrom('batches').select('seq').where('priority', '=', URGENT);
    return (
      (
        await urgent
          .where('seq', '>', gaps.at(-1)?.after ?? 0)
          .limit(1)
          .execute()
      ).length > 0
    );
  }
}

function urgencyOf({ isUrgentOnly }: Range): number {
  return isUrgentOnly ? 1 : 0;
}

function inOrderOfUse(gaps: readonly Range[], head: number): Load[] {
  const recentAfter = head - RECENT_BATCHES;
  const recent = gaps.map(({ after, through }) => ({
    range: { after: Math.max(after, recentAfter), through },
    mostBytes: MOST_PARCEL_BYTES,
  }));
  const backlog = gaps.map(({ after, through }) => ({
    range: { after, through: Math.min(through, recentAfter) },
    mostBytes: MOST_BACKLOG_BYTES,
  }));
  return [...recent, ...backlog].filter(({ range }) => range.through > range.after);
}
