import { type LedgerName, type Selection, isSelected, ledgerKey } from '../../domain/journal/index.js';
import { type BaseCurrency, placesOf } from '../../domain/money/index.js';
import * as a from '../../streams/avro/index.js';
import type { Store } from '../../streams/store/index.js';
import { StoredAnswers } from './answers.js';
import * as layout from './layout.js';
import { Postings } from './postings.js';
import { RateTables } from './rate-tables.js';
import { rulesFor } from './rules.js';
import { Settings } from './settings.js';
import { HEADERS, StoredLedger, newHeader } from './stored-ledger.js';

export const ALL_LEDGERS: Selection = { account: null, currency: null };

/** One partition's ledgers and what they are valued by, in a store. */
export class Books {
  readonly settings: Settings;
  readonly rates: RateTables;
  readonly answers: StoredAnswers;
  readonly postings: Postings;

  constructor(
    readonly store: Store,
    readonly base: BaseCurrency,
  ) {
    this.settings = new Settings(store);
    this.rates = new RateTables(store, this.settings, base.code);
    this.answers = new StoredAnswers(store);
    this.postings = new Postings(store);
  }

  /** Each is loaded afresh, so rewinding one disturbs nothing. Some may have no rows. */
  *ledgers(selection: Selection): Iterable<StoredLedger> {
    for (const ledger of this.ledgersWithBase(selection))
      if (ledger.currency !== this.base.code) yield ledger;
  }

  /** An account's records in the base currency are kept as a ledger too, which counts nothing and is never shown. */
  *ledgersWithBase(selection: Selection): Iterable<StoredLedger> {
    const prefix = selection.account === null ? HEADERS : `${HEADERS}${selection.account}/`;
    for (const [, header] of this.store.scan(prefix, layout.header)) {
      if (isSelected(header, selection)) yield new StoredLedger(this.store, header);
    }
  }

  ledger(name: LedgerName): StoredLedger | undefined {
    const header = this.store.get(HEADERS + ledgerKey(name), layout.header);
    return header && new StoredLedger(this.store, header);
  }

  openLedger(name: LedgerName): StoredLedger {
    const existing = this.ledger(name);
    if (existing) return existing;
    const number = this.store.get('ledgers', a.long) ?? 0;
    const header = newHeader(name, number, rulesFor(this, name, []));
    this.store.putLazily('ledgers', a.long, number + 1);
    this.store.putLazily(HEADERS + ledgerKey(name), layout.header, header);
    return new StoredLedger(this.store, header);
  }

  placesOf(currency: string): number | undefined {
    return placesOf(currency, this.settings.policy.places ?? undefined);
  }

  file(fileId: string): layout.FileState | undefined {
    return this.store.get(`file/${fileId}`, layout.file);
  }

  setFile(fileId: string, state: layout.FileState): void {
    this.store.put(`file/${fileId}`, layout.file, state);
  }

  /** Of files, messages and dead letters. */
  idsStartingWith(start: string): string[] {
    return ['file/', UNREADABLE].flatMap((prefix) =>
      this.store.keys(prefix + start).map((key) => key.slice(prefix.length)),
    );
  }

  /** Dead letters that nobody has retracted, as message id and cause. */
  unreadable(): [fileId: string, cause: string][] {
    return Array.from(this.store.scan(UNREADABLE, a.string), ([key, cause]) => [
      key.slice(UNREADABLE.length),
      cause,
    ]);
  }

  setUnreadable(fileId: string, cause: string | null): void {
    if (cause === null) this.store.delete(UNREADABLE + fileId);
    else this.store.put(UNREADABLE + fileId, a.string, cause);
  }

  /** The offset of the last event that changed anything a report shows, or -1. */
  get changedAt(): number {
    return this.store.get('changedAt', a.long) ?? -1;
  }

  set changedAt(offset: number) {
    this.store.put('changedAt', a.long, offset);
  }

  /** Of the rules that the log says its input is to be valued by. */
  get rulesVersion(): number {
    return this.store.get('rulesVersion', a.int) ?? 1;
  }

  set rulesVersion(version: number) {
    this.store.put('rulesVersion', a.int, version);
  }
}

const UNREADABLE = 'unreadable/';
