import type { Arrival, Movement } from '../../domain/movements/index.js';
import * as a from '../../streams/avro/index.js';
import { Cursor } from '../../streams/avro/index.js';
import { type Input, rateDay } from '../../streams/events/index.js';
import { sortable } from '../../streams/store/index.js';
import type { Books } from './books.js';
import { type FileState, arrival } from './layout.js';

/** Beyond this, a file that is still arriving goes to the store. */
const HELD_BYTES = 12 * 1024 * 1024;

/** Of one account's movements: some 5,000. */
const LARGE_BYTES = 256 * 1024;

const numberedLedger = a.record('NumberedLedger', '', {
  account: a.string,
  currency: a.string,
  number: a.long,
});

type NumberedLedger = a.Infer<typeof numberedLedger>;

const lone = a.record('Lone', 'A lone message, under its offset: its id would scatter the keys.', {
  generation: a.long,
  account: a.string,
  ledgerNumber: a.long,
  movement: arrival,
});

/** One ledger's movements from one file, encoded back to back. */
class Chunk {
  private cursor = new Cursor(Buffer.allocUnsafe(512), 0);

  constructor(readonly firstOffset: number) {}

  get bytes(): Buffer {
    return this.cursor.buffer.subarray(0, this.cursor.at);
  }

  /** Returns how many bytes it took. */
  add(event: Arrival): number {
    const { buffer, at } = this.cursor;
    arrival.write(this.cursor, event, undefined);
    if (this.cursor.at <= buffer.length) return this.cursor.at - at;
    this.cursor = new Cursor(Buffer.concat([buffer], 2 * this.cursor.at), at);
    return this.add(event);
  }
}

/**
 * What each file brought, sorted by ledger. A file waits here for its end mark, and stays afterwards: this is
 * the index into the log that lets one ledger be rebuilt without reading all the others.
 */
export class Arrivals {
  /** By file, account and currency. */
  private readonly held = new Map<string, Map<string, Map<string, Chunk>>>();
  private heldBytes = 0;
  /** By key: what was last moved to the store, until it has been read once. */
  private readonly flushed = new Map<string, Buffer>();
  private lastFile: { fileId: string; bytesByAccount: Map<string, number> } | undefined;

  constructor(private readonly books: Books) {}

  /** Whether a file is arriving, and there is room to go on holding it in memory. */
  get isHolding(): boolean {
    return this.held.size > 0 && this.heldBytes < HELD_BYTES;
  }

  hold(event: Movement, offset: number): void {
    let accounts = this.held.get(event.fileId);
    if (!accounts) this.held.set(event.fileId, (accounts = new Map<string, Map<string, Chunk>>()));
    let currencies = accounts.get(event.account);
    if (!currencies) accounts.set(event.account, (currencies = new Map<string, Chunk>()));
    let chunk = currencies.get(event.currency);
    if (!chunk) currencies.set(event.currency, (chunk = new Chunk(offset)));
    this.heldBytes += chunk.add(event);
  }

  putLone(movement: Movement, { order, generation }: FileState, ledgerNumber: number): void {
    this.books.store.put(loneKey(order), lone, {
      generation,
      account: movement.account,
      ledgerNumber,
      movement,
    });
  }

  holdRates(day: Input<'rateDay'>, offset: number): void {
    this.books.store.put(`${this.incoming(day.fileId)}rates/${sortable(offset)}`, rateDay, day);
  }

  /** Moves what is held of one file, or of all, to the store. */
  flush(only?: string): void {
    const { store } = this.books;
    this.flushed.clear();
    for (const [fileId, accounts] of this.held) {
      if (fileId !== (only ?? fileId)) continue;
      const prefix = this.incoming(fileId);
      if (this.lastFile?.fileId !== fileId) this.lastFile = { fileId, bytesByAccount: new Map() };
      const { bytesByAccount } = this.lastFile;
      for (const [account, currencies] of accounts) {
        for (const [currency, { bytes, firstOffset }] of currencies) {
          const { number } = this.books.openLedger({ account, currency });
          store.put(`${prefix}ledgers/${sortable(number)}`, numberedLedger, { account, currency, number });
          const key = `${prefix}${number}/${sortable(firstOffset)}`;
          store.putBytes(key, bytes);
          if (only !== undefined) this.flushed.set(key, bytes);
          this.heldBytes -= bytes.length;
          bytesByAccount.set(account, (bytesByAccount.get(account) ?? 0) + bytes.length);
        }
      }
      this.held.delete(fileId);
    }
  }

  ledgersOf(fileId: string, generation: number): NumberedLedger[] {
    const found = this.loneOf(fileId, generation);
    if (found)
      return [{ account: found.account, currency: found.movement.currency, number: found.ledgerNumber }];
    const prefix = `${prefixOf(fileId, generation)}ledgers/`;
    return Array.from(this.books.store.scan(prefix, numberedLedger), (entry) => entry[1]);
  }

  /** In the order of their lines. */
  movementsOf(fileId: string, generation: number, ledgerNumber: number): Arrival[] {
    const found = this.loneOf(fileId, generation);
    if (found) return found.ledgerNumber === ledgerNumber ? [found.movement] : [];
    const movements: Arrival[] = [];
    for (const cursor of this.chunksOf(fileId, generation, ledgerNumber))
      while (cursor.at < cursor.buffer.length) movements.push(arrival.read(cursor));
    return movements.sort((first, second) => first.line - second.line);
  }

  /** A file's movements in the order in which they came, one at a time. */
  *read(fileId: string, generation: number, ledgerNumber: number): Iterable<Arrival> {
    for (const cursor of this.chunksOf(fileId, generation, ledgerNumber))
      while (cursor.at < cursor.buffer.length) yield arrival.read(cursor);
  }

  /** A hint that the file brings the account much. No output may depend on it. */
  isLarge(fileId: string, account: string): boolean {
    return (
      this.lastFile?.fileId === fileId && (this.lastFile.bytesByAccount.get(account) ?? 0) >= LARGE_BYTES
    );
  }

  *ratesOf(fileId: string, generation: number): Iterable<Input<'rateDay'>> {
    for (const [, day] of this.books.store.scan(`${prefixOf(fileId, generation)}rates/`, rateDay)) yield day;
  }

  drop(fileId: string, generation: number): void {
    const found = this.loneOf(fileId, generation);
    if (found) this.books.store.delete(found.key);
    this.books.store.clear(prefixOf(fileId, generation));
  }

  private *chunksOf(fileId: string, generation: number, ledgerNumber: number): Iterable<Cursor> {
    const { store } = this.books;
    for (const key of store.keys(`${prefixOf(fileId, generation)}${ledgerNumber}/`)) {
      const bytes = this.flushed.get(key) ?? store.getBytes(key) ?? Buffer.alloc(0);
      this.flushed.delete(key);
      yield new Cursor(bytes, 0);
    }
  }

  private loneOf(fileId: string, generation: number) {
    const file = this.books.file(fileId);
    if (file?.name !== null) return undefined;
    const key = loneKey(file.order);
    const found = this.books.store.get(key, lone);
    return found?.generation === generation ? { ...found, key } : undefined;
  }

  /** What is arriving now belongs to the file's next generation. */
  private incoming(fileId: string): string {
    return prefixOf(fileId, (this.books.file(fileId)?.generation ?? 0) + 1);
  }
}

const prefixOf = (fileId: string, generation: number) => `arrivals/${fileId}/${generation}/`;

const loneKey = (order: number) => `lone/${sortable(order)}`;
