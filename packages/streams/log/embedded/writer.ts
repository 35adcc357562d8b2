import { LotstreamError } from '../../../domain/errors/index.js';
import type { Batch } from '../batch.js';
import { FencedError, type Transaction, UnavailableError, type Writer } from '../log.js';
import { type LogDatabase, explain } from './database.js';
import { BatchPacker } from './stored-batch.js';

type End = Awaited<ReturnType<LogDatabase['begin']>>;

/** A log transaction is a SQLite transaction, opened at the first append and durable when it commits. */
export class EmbeddedWriter implements Writer {
  private isSpent = false;

  private constructor(
    private readonly db: LogDatabase,
    private readonly name: string,
    private readonly epoch: number,
    private readonly onCommit: () => void,
  ) {}

  static async open(db: LogDatabase, name: string, onCommit: () => void): Promise<Writer> {
    const row = await db.register(() =>
      db.change<[number]>(
        'INSERT INTO writers VALUES (?, 1, 0) ON CONFLICT DO UPDATE SET epoch = epoch + 1 RETURNING epoch',
        name,
      ),
    );
    return new EmbeddedWriter(db, name, row?.[0] ?? 0, onCommit);
  }

  async transact(work: (transaction: Transaction) => Promise<void>): Promise<void> {
    if (this.isSpent) throw new UnavailableError(`The writer ${this.name} is spent.`);
    const state: { begun?: Promise<End>; checkpoint?: number; failure?: Error } = {};
    const packer = new BatchPacker();
    try {
      await work({
        append: async (topic, partition, batch) => {
          await (state.begun ??= this.begin());
          try {
            this.insert(topic, partition, batch, packer);
          } catch (error) {
            throw (state.failure = error as Error);
          }
        },
        checkpoint: (offset) => void (state.checkpoint = offset),
      });
      if (state.failure) throw state.failure;
      if (!state.begun && state.checkpoint === undefined) return;
      const end = await (state.begun ??= this.begin());
      if (state.checkpoint !== undefined) {
        this.db.change('UPDATE writers SET checkpoint = ? WHERE name = ?', state.checkpoint, this.name);
      }
      delete state.begun;
      end('COMMIT');
      this.onCommit();
    } catch (error) {
      this.isSpent = true;
      (await state.begun?.catch(() => undefined))?.('ROLLBACK');
      throw explain(error, this.db.path);
    }
  }

  close(): Promise<void> {
    this.isSpent = true;
    return Promise.resolve();
  }

  private async begin(): Promise<End> {
    const end = await this.db.begin();
    if (this.db.change('SELECT 1 FROM writers WHERE name = ? AND epoch = ?', this.name, this.epoch))
      return end;
    end('ROLLBACK');
    throw new FencedError(`Another process has taken over as ${this.name}.`);
  }

  private insert(topic: string, partition: number, batch: Batch, packer: BatchPacker): void {
    if (!this.db.change('SELECT 1 FROM topics WHERE name = ? AND partitions > ?', topic, partition)) {
      throw new LotstreamError(`There is no partition ${partition} of a topic ${topic}.`);
    }
    const { count } = batch;
    if (count === 0) return;
    const { crc, bytes } = packer.toStored(batch);
    const last = this.db.change<[number | null]>(
      'SELECT max(next) FROM batches WHERE topic = ? AND partition = ?',
      topic,
      partition,
    );
    const row = [topic, partition, (last?.[0] ?? 0) + count, count, crc, bytes];
    this.db.change('INSERT INTO batches VALUES (?, ?, ?, ?, ?, ?)', ...row);
    this.db.committer.noteWritten(bytes.length);
  }
}
