import { randomUUID } from 'node:crypto';
import { chunksOf } from '../../shared/collections.ts';
import { MINUTE } from '../../shared/time.ts';
import type { Transaction } from '../store/store.ts';
import type { EntryRow } from '../store/tables.ts';
import type { Signer } from '../trust/keys.ts';
import { isWhole, MAX_BATCH_ENTRIES, type SealedBatch, sealBatch, type WholeEntry } from './batch.ts';
import type { Clock } from './clock.ts';
import { type Draft, isErasable, isUrgent, readBody } from './entry-kinds.ts';
import type { BatchOrigin } from './facts.ts';
import { lastBatchSeq } from './log-reader.ts';
import { LogView } from './log-view.ts';
import { Projection, type Touch, touchIn } from './projection.ts';
import { type Rules, type RulesLoader, rulesVersion, SOURCE_KINDS, TRUST_KINDS } from './rules.ts';

/** In characters. A batch is the least that a link can resume from. */
const USUAL_BATCH_SIZE = 1_000_000;
const IDS_PER_PASS = 4000;
const RULE_KINDS: readonly string[] = [...TRUST_KINDS, ...SOURCE_KINDS];

type Content = Omit<WholeEntry, 'salt'> & { read: unknown };

/** One transaction on the log. Whatever is stored through it is in the query tables before the transaction ends. */
export class Ledger {
  readonly tx: Transaction;
  readonly view: LogView;
  readonly clock: Clock;
  readonly #loader: RulesLoader;
  #touched = new Map<string, Touch>();
  #rulesChanged = false;
  readonly #touchedSources = new Set<string>();

  constructor(tx: Transaction, rules: Rules, loader: RulesLoader, clock: Clock) {
    this.tx = tx;
    this.view = new LogView(tx.db, rules);
    this.clock = clock;
    this.#loader = loader;
  }

  /** Signs and stores drafts, and returns their hashes. The drafts of one inner list always share a batch. */
  async append(signer: Signer, units: readonly (readonly Draft[])[]): Promise<string[]> {
    const batches: Content[][] = [];
    let size = 0;
    for (const unit of units) {
      const contents = unit.map(({ kind, id, body }) => ({ kind, id, body: JSON.stringify(body), read: body }));
      const open = batches.at(-1);
      if (open && size < USUAL_BATCH_SIZE && open.length + contents.length <= MAX_BATCH_ENTRIES) open.push(...contents);
      else if (contents.length > 0) {
        batches.push(contents);
        size = 0;
      }
      for (const { body } of contents) size += body.length;
    }
    const hashes: string[] = [];
    for (const contents of batches) {
      const batch = sealBatch(signer, await this.#signingTime(), contents);
      await this.store(
        batch,
        null,
        contents.map(({ read }) => read),
      );
      hashes.push(...batch.entryHashes);
    }
    return hashes;
  }

  /** Acts in quick succession keep their order. A clock that was set back by more than a minute is believed. */
  async #signingTime(): Promise<number> {
    const now = Math.max(0, this.clock.now());
    const last = await this.tx.db
      .selectFrom('batches')
      .select('signed_at')
      .orderBy('seq', 'desc')
      .limit(1)
      .executeTakeFirst();
    return last && last.signed_at >= now && last.signed_at < now + MINUTE ? last.signed_at + 1 : now;
  }

  /** Stores a verified batch that is not yet held, and returns its number. `bodies` saves reading again what was just written. */
  async store(batch: SealedBatch, from: string | null, bodies?: readonly unknown[]): Promise<number> {
    const batchSeq = (await lastBatchSeq(this.tx.db)) + 1;
    const origin: BatchOrigin = { hash: batch.hash, signer: batch.signer, signedAt: batch.signedAt };
    const now = this.clock.now();
    const rows = batch.entries.map((entry, index): EntryRow => {
      const { kind, id } = entry;
      const whole = isWhole(entry) ? entry : undefined;
      const seq = batchSeq * MAX_BATCH_ENTRIES + index;
      const hash = batch.entryHashes[index] ?? '';
      const body = bodies ? bodies[index] : whole && readBody(kind, whole.body);
      this.view.add({ seq, kind, id, hash, body, erased: !whole, batch: origin });
      this.touch(id, whole && isErasable(kind) ? 'content' : 'changed');
      if (RULE_KINDS.includes(kind)) this.#rulesChanged = true;
      if (kind === 'undo' || SOURCE_KINDS.some((each) => each === kind)) this.#touchedSources.add(id);
      const [salt, text] = [whole?.salt ?? null, whole?.body ?? null];
      return {
        seq,
        batch_seq: batchSeq,
        kind,
        id,
        hash,
        salt,
        body: text,
        source: sourceOf(body),
        wanted_since: whole ? null : now,
      };
    });
    await this.tx.insertRows('batches', [
      {
        seq: batchSeq,
        hash: batch.hash,
        header: batch.header,
        signature: batch.signature,
        signer: batch.signer,
        signed_at: batch.signedAt,
        entry_count: rows.length,
        priority: rows.some(({ kind }) => isUrgent(kind)) ? 0 : 1,
        standing: this.#standingOf(origin),
        received_at: now,
        received_from: from,
      },
    ]);
    await this.tx.insertRows('entries', rows);
    return batchSeq;
  }

  /** Takes the content that this node wants from another copy of a batch it holds. Returns whether there was any. */
  async refill(batch: SealedBatch, batchSeq: number): Promise<boolean> {
    const first = batchSeq * MAX_BATCH_ENTRIES;
    const held = await this.tx.db
      .selectFrom('entries')
      .select(['seq', 'wanted_since'])
      .where((entry) => entry.between('seq', first, first + MAX_BATCH_ENTRIES - 1))
      .execute();
    let refilled = false;
    for (const { seq, wanted_since: wantedSince } of held) {
      const entry = batch.entries[seq - first];
      if (wantedSince === null || !entry || !isWhole(entry)) continue;
      const content = { salt: entry.salt, body: entry.body, source: sourceOf(readBody(entry.kind, entry.body)) };
      await this.tx.db
        .updateTable('entries')
        .set({ ...content, wanted_since: null })
        .where('seq', '=', seq)
        .execute();
      this.touch(entry.id, 'content');
      refilled = true;
    }
    if (refilled) this.view.reset();
    return refilled;
  }

  touch(id: string, touch: Touch): void {
    touchIn(this.#touched, id, touch);
  }

  anchorsChanged(): void {
    this.#rulesChanged = true;
  }

  /** Updates the query tables. Returns how many rows differed from what the log says. */
  async project(): Promise<number> {
    await this.#applyRuleChanges();
    const passes = [...chunksOf([...this.#touched], IDS_PER_PASS)];
    this.#touched = new Map();
    let corrected = 0;
    for (const pass of passes) {
      corrected += await new Projection(this.tx, this.view, this.clock).run(new Map(pass));
      this.view.markProjected();
      if (passes.length > 1) this.view.reset();
    }
    return corrected;
  }

  async #applyRuleChanges(): Promise<void> {
    await this.view.load(this.#touchedSources);
    const sources = [...this.#touchedSources].filter((id) =>
      this.view.factsOf(id).some(({ kind }) => SOURCE_KINDS.some((each) => each === kind)),
    );
    this.#touchedSources.clear();
    if (!this.#rulesChanged && sources.length === 0) return;
    this.#rulesChanged = false;
    await rulesVersion.write(this.tx, randomUUID());
    this.view.reset(await this.#loader.load(this.tx.db));

    for (const source of new Set([...sources, ...(await this.#rejudgeBatches())])) {
      const versions = await this.tx.db.selectFrom('entries').select('id').where('source', '=', source).execute();
      for (const { id } of versions) this.touch(id, 'changed');
    }
  }

  /** Touches what the batches whose standing changed are about. Returns the sources among that. */
  async #rejudgeBatches(): Promise<string[]> {
    const { db } = this.tx;
    const sources: string[] = [];
    const batches = await db.selectFrom('batches').select(['seq', 'hash', 'signer', 'signed_at', 'standing']).execute();
    for (const { seq, hash, signer, signed_at: signedAt, standing: before } of batches) {
      const standing = this.#standingOf({ hash, signer, signedAt });
      if (standing === before) continue;
      await db.updateTable('batches').set({ standing }).where('seq', '=', seq).execute();
      const entries = await db
        .selectFrom('entries')
        .select('id')
        .where((entry) => entry.between('seq', seq * MAX_BATCH_ENTRIES, (seq + 1) * MAX_BATCH_ENTRIES - 1))
        .execute();
      for (const { id } of entries) this.touch(id, 'changed');
      sources.push(...entries.filter(({ id }) => this.view.rules.decidedSources.has(id)).map(({ id }) => id));
    }
    return sources;
  }

  #standingOf(batch: BatchOrigin): string {
    const standing = this.view.rules.trust.judge(batch);
    if (!standing) return 'unknown';
    return standing.revoked ? 'revoked' : standing.signatory.role;
  }
}

function sourceOf(body: unknown): string | null {
  const source = (body as { source?: string } | undefined)?.source;
  return source && !source.includes('\0') ? source.toWellFormed() : null;
}
