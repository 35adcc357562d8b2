import { crc32 } from 'node:zlib';
import { type Batch, isFull } from '../batch.js';
import { type Transaction, UnavailableError, type Writer, type WriterName } from '../log.js';
import type { LogRecord } from '../record.js';
import { OutputAhead } from './ahead.js';
import type { Checkpoint, Checkpoints } from './checkpoints.js';
import { type Evidence, type EvidenceChecker, rolledBack } from './evidence.js';
import type { Inventory } from './inventory.js';
import type { Names } from './names.js';
import type { Reader } from './reader.js';
import { type Place, describePlace } from './requests.js';
import type { Session } from './session.js';
import { KafkaTransaction } from './transaction.js';

/** What the writers of one log share. */
export interface WriterContext {
  readonly names: Names;
  readonly reader: Reader;
  readonly checkpoints: Checkpoints;
  readonly evidence: EvidenceChecker;
  readonly inventory: Inventory;
  /** A service commits what it has after this long, and goes on in another transaction. */
  readonly splitAfterMs: number;
}

type Work = Parameters<Writer['transact']>[0];

export class KafkaWriter implements Writer {
  private isSpent = false;
  private lastTurn: Promise<unknown> = Promise.resolve();
  /** The transaction whose `work` is running. */
  private open?: KafkaTransaction;
  /** Set by `resume`: the last checkpoint, and the offset after its record. */
  private resumed?: { checkpoint: Checkpoint; end: number; readonly ahead: OutputAhead };

  constructor(
    private readonly name: WriterName,
    private readonly session: Session,
    private readonly context: WriterContext,
  ) {}

  async resume(input: string): Promise<{ next: number; isMidway: boolean }> {
    const { checkpoints, evidence, names } = this.context;
    const { end, ...checkpoint } = await checkpoints.last(this.name);
    const place = { topic: names.topic(input), partition: this.name.partition };
    await evidence.check(place, checkpoint.next, checkpoint.evidence);
    const ahead = checkpoint.evidence?.ahead;
    this.resumed = { checkpoint, end, ahead: new OutputAhead(ahead ?? {}) };
    return { next: checkpoint.next, isMidway: ahead !== undefined };
  }

  /** An id has one transaction at a time, so calls take turns. */
  transact(work: Work): Promise<void> {
    const turn = this.lastTurn.then(() => this.run(work));
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  async close(): Promise<void> {
    this.isSpent = true;
    await (this.open ? this.open.abort() : this.lastTurn);
    this.session.close();
  }

  private async run(work: Work): Promise<void> {
    const { names, splitAfterMs } = this.context;
    if (this.isSpent) throw new UnavailableError(`The writer ${names.writer(this.name)} is spent.`);
    let transaction = (this.open = new KafkaTransaction(this.session));
    const asked: { next?: number; last?: LogRecord | undefined; ends: [Place, number][] } = { ends: [] };
    const append = async (place: Place, batch: Batch) => {
      const { resumed } = this;
      // Only before a full batch, so that the last batches, with a run's outcome among them, stay together.
      if (resumed && isFull(batch) && transaction.ageMs > splitAfterMs) {
        await this.commit(transaction, resumed.checkpoint.next, { ahead: resumed.ahead.atPart() });
        transaction = this.open = new KafkaTransaction(this.session);
      }
      await transaction.append(place, resumed ? resumed.ahead.admit(describePlace(place), batch) : batch);
    };
    const handle: Transaction = {
      append: (topic, partition, batch) => append({ topic: names.topic(topic), partition }, batch),
      checkpoint: (next, last) => void Object.assign(asked, { next, last }),
      expectEnd: (topic, partition, end) =>
        void asked.ends.push([{ topic: names.topic(topic), partition }, end]),
    };
    try {
      await work(handle);
      for (const [place, end] of asked.ends) await this.checkNothingMissed(transaction, place, end);
      const { next, last } = asked;
      const input = this.resumed && last && { input: { offset: last.offset, crc: crc32(last.value) } };
      await this.commit(transaction, next, { ...input, ahead: this.resumed?.ahead.atCheckpoint() });
    } catch (error) {
      this.isSpent = true;
      await transaction.abort();
      this.session.close();
      throw error;
    }
  }

  private async commit(transaction: KafkaTransaction, next: number | undefined, news: Partial<Evidence>) {
    const { name, resumed } = this;
    const { checkpoints, inventory } = this.context;
    const place = checkpoints.placeOf(name);
    const checkpoint =
      next === undefined ? undefined : { next, evidence: await this.evidenceFor(transaction, news) };
    if (checkpoint) await checkpoints.append(transaction, name, checkpoint);
    if (checkpoint && resumed) await this.checkNothingMissed(transaction, place, resumed.end);
    await inventory.checkLastSeen();
    delete this.open;
    await transaction.commit();
    if (!checkpoint) return;
    checkpoints.noteCommitted(name, checkpoint.next);
    checkpoints.noteEnd(name, undefined);
    if (resumed) Object.assign(resumed, { checkpoint, end: this.session.endOf(place) });
  }

  private async evidenceFor(
    transaction: KafkaTransaction,
    news: Partial<Evidence>,
  ): Promise<Evidence | undefined> {
    if (!this.resumed) return undefined;
    const before = this.resumed.checkpoint.evidence;
    const outputs = { ...before?.outputs };
    for (const [topic, end] of await transaction.leastEndsOn(this.name.partition))
      outputs[topic] = { id: this.context.evidence.idOf(topic), end };
    const ahead = Object.keys(news.ahead ?? {}).length > 0 ? news.ahead : undefined;
    return { input: news.input ?? before?.input, outputs, ahead };
  }

  /**
   * A deposed leader can give an early end, and what lies past it would then be done again. The offset that an
   * acks=all write gets is beyond doubt, so nothing committed may lie between `end` and that.
   */
  private async checkNothingMissed(transaction: KafkaTransaction, place: Place, end: number): Promise<void> {
    const { reader, checkpoints } = this.context;
    const first = await transaction.firstOffsetOn(place);
    if (first !== undefined && first < end) throw rolledBack(place, first, end);
    // One offset between them is the marker of the last commit.
    if (first === undefined || first <= end + 1) return;
    for await (const { records } of reader.read(place, { from: end, until: first })) {
      if (records.length === 0) continue;
      if (place.topic === checkpoints.placeOf(this.name).topic) checkpoints.noteEnd(this.name, first);
      throw new UnavailableError(
        `A broker gave an out-of-date end of ${describePlace(place)}, so nothing was committed.`,
      );
    }
  }
}
