import { type Transaction, UnavailableError, type Writer, type WriterName } from '../log.js';
import type { Checkpoints } from './checkpoints.js';
import type { Names } from './names.js';
import type { Session } from './session.js';
import { KafkaTransaction } from './transaction.js';

export class KafkaWriter implements Writer {
  private isSpent = false;
  private lastTurn: Promise<unknown> = Promise.resolve();
  /** The transaction whose `work` is running. */
  private open?: KafkaTransaction;

  constructor(
    private readonly name: WriterName,
    private readonly session: Session,
    private readonly names: Names,
    private readonly checkpoints: Checkpoints,
  ) {}

  /** An id has one transaction at a time, so calls take turns. */
  transact(work: (transaction: Transaction) => Promise<void>): Promise<void> {
    const turn = this.lastTurn.then(() => this.run(work));
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  async close(): Promise<void> {
    this.isSpent = true;
    await (this.open ? this.open.abort() : this.lastTurn);
    this.session.close();
  }

  private async run(work: (transaction: Transaction) => Promise<void>): Promise<void> {
    if (this.isSpent) throw new UnavailableError(`The writer ${this.names.writer(this.name)} is spent.`);
    const transaction = new KafkaTransaction(this.session);
    try {
      const checkpoint = await this.fill(transaction, work);
      await transaction.commit();
      if (checkpoint !== undefined) this.checkpoints.noteCommitted(this.name, checkpoint);
    } catch (error) {
      this.isSpent = true;
      this.session.close();
      throw error;
    }
  }

  private async fill(transaction: KafkaTransaction, work: Parameters<Writer['transact']>[0]) {
    const last: { checkpoint?: number } = {};
    this.open = transaction;
    try {
      await work({
        append: (topic, partition, batch) =>
          transaction.append({ topic: this.names.topic(topic), partition }, batch),
        checkpoint: (offset) => void (last.checkpoint = offset),
      });
      if (last.checkpoint !== undefined)
        await this.checkpoints.append(transaction, this.name, last.checkpoint);
      return last.checkpoint;
    } catch (error) {
      await transaction.abort();
      throw error;
    } finally {
      delete this.open;
    }
  }
}
