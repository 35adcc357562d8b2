import { LotstreamError, messageOf } from '../../domain/errors/index.js';
import * as a from '../avro/index.js';
import { LONGEST_TRANSACTION_MS, type Transaction, UnavailableError } from '../log/index.js';
import { DamagedStoreError, PAGE_LAYOUT, type Page, type Store, type StoreSlots } from '../store/index.js';
import { nextOffsetOf } from './follower.js';
import type { Pipeline } from './pipeline.js';
import { SnapshotMessages, snapshotTopic } from './snapshot-topic.js';
import { ensureTopics } from './topics.js';

/** Fewer events are replayed as quickly as a snapshot is read. */
const LEAST_EVENTS = 10_000;
/** Scattered keys change old pages too. Waiting for more events keeps the snapshots' growth in step with the log's. */
const MOST_BYTES_PER_EVENT = 2_000;
const MESSAGE_BYTES = 1 << 20;
const UNZIPPED_AHEAD = 4;

/** Ends a snapshot. */
interface Index {
  /** Of the store and of its pages. A snapshot of any other format is of no use. */
  readonly format: string;
  /** The offset of the input that the store would read next. */
  readonly next: number;
  /** The offset of this topic from which on its pages lie. */
  readonly from: number;
  readonly pages: readonly string[];
}

/**
 * Copies of one partition's store, in the log. A snapshot holds the pages that the one before lacks, and then the
 * names of all. It only saves time: without a sound one, a store is built from the start of its input.
 */
export class Snapshots {
  private readonly spec;
  private readonly messages: SnapshotMessages;
  private readonly format: string;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly name: { readonly service: string; readonly partition: number },
    storeFormat: number,
  ) {
    this.spec = snapshotTopic(name.service, pipeline.partitions);
    this.messages = new SnapshotMessages(pipeline.log, this.spec.name, name.partition);
    this.format = `${storeFormat}.${PAGE_LAYOUT}`;
  }

  /** Of a store that has just committed, if enough has happened since the last. A failure is only a warning. */
  async write(store: Store): Promise<void> {
    const next = nextOffsetOf(store);
    if (next < LEAST_EVENTS) return;
    try {
      const bounds = await this.messages.bounds();
      const last = await this.lastIndex(bounds);
      const events = next - (last?.next ?? 0);
      if (events < LEAST_EVENTS) return;
      const [known, pages] = [new Set(last?.pages), await store.pages()];
      const fresh = pages.filter(({ name }) => !known.has(name));
      if (fresh.reduce((sum, page) => sum + page.size(), 0) > events * MOST_BYTES_PER_EVENT) return;
      // Where little of the last is left, a new beginning spares readers all that came before.
      const from = last && fresh.length < pages.length / 2 ? last.from : bounds.end;
      const index = { format: this.format, next, from, pages: pages.map(({ name }) => name) };
      await this.publish(from === last?.from ? fresh : pages, index);
    } catch (error) {
      if (error instanceof DamagedStoreError || !(error instanceof LotstreamError)) throw error;
      this.pipeline.logger.warn(this.name, `No snapshot was written: ${error.message}`);
    }
  }

  /** Opens a slot, and fills it from the last snapshot if it is empty. */
  async open(slots: StoreSlots): Promise<Store> {
    const store = slots.open();
    try {
      if (nextOffsetOf(store) > 0) return store;
    } catch (error) {
      store.close();
      if (!(error instanceof DamagedStoreError)) throw error;
      return slots.open({ fresh: true });
    }
    try {
      await (await this.last())?.restore(store);
      return store;
    } catch (error) {
      store.close();
      if (error instanceof UnavailableError) throw error;
      this.pipeline.logger.warn(
        this.name,
        `The snapshot is of no use, so all events are read again: ${messageOf(error)}`,
      );
      return slots.open({ fresh: true });
    }
  }

  /** No snapshot so far is used again, whole or in part. */
  async discard(): Promise<void> {
    await this.publish([], { format: 'none', next: 0, from: 0, pages: [] });
  }

  /** The last snapshot, if it is of our format. It can fill an empty store. */
  async last(): Promise<{ restore(store: Store): Promise<void> } | undefined> {
    const bounds = await this.messages.bounds();
    const index = await this.lastIndex(bounds);
    return index && { restore: (store) => this.restore(store, index, bounds.end) };
  }

  private async restore(store: Store, index: Index, end: number): Promise<void> {
    const missing = new Set(index.pages);
    store.dropPages();
    const add = (pages: Buffer) => {
      for (const cursor = new a.Cursor(pages, 0); cursor.at < pages.length;) {
        const [name, length] = [cursor.readString(), cursor.readLength()];
        const bytes = pages.subarray(cursor.at, (cursor.at += length));
        if (missing.delete(name)) store.addPage(name, bytes);
      }
    };
    const unzipping: Promise<Buffer>[] = [];
    for await (const message of this.messages.read(index.from, end)) {
      if (message.kind !== 'pages') continue;
      unzipping.push(message.bytes());
      unzipping.at(-1)?.catch(() => undefined); // It is thrown in its turn.
      for (const pages of unzipping.splice(0, unzipping.length - UNZIPPED_AHEAD)) add(await pages);
    }
    for (const pages of unzipping) add(await pages);
    if (missing.size > 0) throw new LotstreamError(`${missing.size} of its pages are missing.`);
    store.commit();
  }

  private async lastIndex(bounds: { start: number; end: number }): Promise<Index | undefined> {
    const message = await this.messages.last(bounds);
    if (message?.kind !== 'index') return undefined;
    try {
      const index = JSON.parse((await message.bytes()).toString()) as Index;
      return index.format === this.format && index.from >= bounds.start ? index : undefined;
    } catch {
      return undefined; // Not ours, so the next snapshot begins anew.
    }
  }

  /** By a writer of its own, because the service's may write only what follows from its input. */
  private async publish(pages: readonly Page[], index: Index): Promise<void> {
    const { log, logger } = this.pipeline;
    await ensureTopics(log, logger, [this.spec]);
    const name = { ...this.name, service: `${this.name.service}-snapshots` };
    const writer = await log.writer(name, { timeoutMs: LONGEST_TRANSACTION_MS });
    try {
      await writer.transact(async (transaction) => {
        await this.appendPages(transaction, pages);
        await this.messages.append(transaction, 'index', Buffer.from(JSON.stringify(index)));
      });
    } finally {
      await writer.close();
    }
  }

  private async appendPages(transaction: Transaction, pages: readonly Page[]): Promise<void> {
    let [parts, size] = [[] as Buffer[], 0];
    for (const page of pages) {
      const [head, bytes] = [new a.Cursor(Buffer.allocUnsafe(page.name.length + 10), 0), page.read()];
      head.writeString(page.name);
      head.writeLong(bytes.length);
      parts.push(head.buffer.subarray(0, head.at), bytes);
      size += bytes.length;
      if (size < MESSAGE_BYTES && page !== pages.at(-1)) continue;
      await this.messages.append(transaction, 'pages', Buffer.concat(parts));
      [parts, size] = [[], 0];
    }
  }
}
