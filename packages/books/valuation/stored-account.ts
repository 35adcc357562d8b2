import type { IsoDate } from '../../domain/calendar/index.js';
import type { Answers, WorkItem } from '../../domain/fifo/index.js';
import {
  type AccountState,
  type Arrival,
  type Delivery,
  type Movements,
  type PershingIndex,
  type PershingRecord,
  Register,
  isAmendment,
  newRegisterState,
} from '../../domain/movements/index.js';
import * as a from '../../streams/avro/index.js';
import type { Arrivals } from './arrivals.js';
import type { Books } from './books.js';
import * as layout from './layout.js';
import type { StoredLedger } from './stored-ledger.js';

const monthToDate = a.record('MonthToDate', '', { dataDate: a.date, fileId: a.string });

/** One account's ledgers and Pershing records, as the register needs them for one step of the engine. */
export class StoredAccount implements AccountState, PershingIndex {
  readonly baseCurrency: string;
  readonly answers: Answers;
  readonly index = this;
  private readonly opened = new Map<string, StoredLedger>();
  private readonly prefix: string;
  private isWhole = false;
  /** False spares a look-up for each record. */
  private mayHaveAmendments: boolean | undefined;

  constructor(
    private readonly books: Books,
    private readonly arrivals: Arrivals,
    readonly account: string,
  ) {
    this.baseCurrency = books.base.code;
    this.answers = books.answers.choiceOf;
    this.prefix = `records/${JSON.stringify(account)}`;
  }

  ledger(currency: string): StoredLedger {
    const ledger = this.opened.get(currency) ?? this.books.openLedger({ account: this.account, currency });
    this.opened.set(currency, ledger);
    return ledger;
  }

  /** The one in the base currency comes first, since the others' opening lots depend on it. */
  ledgers(): StoredLedger[] {
    const all = Array.from(
      this.books.ledgersWithBase({ account: this.account, currency: null }),
      ({ currency }) => this.ledger(currency),
    );
    return all.sort(
      (x, y) => Number(y.currency === this.baseCurrency) - Number(x.currency === this.baseCurrency),
    );
  }

  movementsOf(fileId: string, { generation }: layout.FileState, ledgers: readonly StoredLedger[]): Movements {
    const movements = new Map<string, Arrival[]>();
    for (const { currency, number } of ledgers) {
      const rows = this.arrivals.movementsOf(fileId, generation, number);
      if (rows.length > 0) movements.set(currency, rows);
    }
    return movements;
  }

  /** Forgets what it has decided, and admits again all that has arrived and not been retracted. */
  admitAll(): Register {
    const { books } = this;
    const ledgers = this.ledgers();
    this.isWhole = true;
    books.store.clear(this.prefix);
    const fed = new Map<string, Set<StoredLedger>>();
    for (const ledger of ledgers) {
      ledger.register = newRegisterState();
      for (const fileId of ledger.files.forwards())
        fed.set(fileId, (fed.get(fileId) ?? new Set()).add(ledger));
    }
    const files = [...fed].flatMap(([fileId, those]) => {
      const file = books.file(fileId);
      return file && !file.isRetracted ? [{ fileId, file, those }] : [];
    });
    const register = new Register(this);
    for (const { fileId, file, those } of files.sort((x, y) => x.file.order - y.file.order))
      register.admit(deliveryOf(fileId, file), this.movementsOf(fileId, file, [...those]));
    register.finish();
    return register;
  }

  stateOf(currency: string) {
    return this.ledger(currency).register;
  }

  itemsSince(currency: string, date: IsoDate): Iterable<WorkItem> {
    return this.isWhole ? [] : this.ledger(currency).itemsSince(date);
  }

  recordsOf(reference: string, days?: readonly IsoDate[]): PershingRecord[] {
    const { store } = this.books;
    const prefix = this.keyOf('day', reference);
    const records: PershingRecord[] = [];
    for (const key of days?.map((day) => prefix + day) ?? store.keys(prefix)) {
      for (const { movement, order, occurrence, sequence, withdrawnOn } of store.get(
        key,
        layout.recordPage,
      ) ?? []) {
        const { pershing } = movement;
        const facts = pershing && withdrawnOn !== null ? { ...pershing, stamp: withdrawnOn } : pershing;
        if (facts)
          records.push({ movement, facts, order, occurrence, sequence, isWithdrawn: withdrawnOn !== null });
      }
    }
    return records;
  }

  isAmendedSince(reference: string, day: IsoDate): boolean {
    const { store } = this.books;
    this.mayHaveAmendments ??= store.hasAny(`${this.prefix}latest/`);
    return this.mayHaveAmendments && day <= (store.get(this.keyOf('latest', reference), a.date) ?? '');
  }

  put(reference: string, day: IsoDate, records: readonly PershingRecord[]): void {
    const { store } = this.books;
    const page = records.map(({ movement, facts, order, occurrence, sequence, isWithdrawn }) => ({
      movement,
      order,
      occurrence,
      sequence,
      withdrawnOn: isWithdrawn ? facts.stamp : null,
    }));
    store.put(this.keyOf('day', reference) + day, layout.recordPage, page);
    if (records.some(isAmendment) && !this.isAmendedSince(reference, day)) {
      store.put(this.keyOf('latest', reference), a.date, day);
      this.mayHaveAmendments = true;
    }
  }

  monthToDate(month: string) {
    const latest = this.books.store.get(`${this.prefix}month/${month}`, monthToDate);
    const file = latest && this.books.file(latest.fileId);
    return (
      latest &&
      file && {
        dataDate: latest.dataDate,
        movements: () => this.movementsOf(latest.fileId, file, this.ledgers()),
      }
    );
  }

  setMonthToDate(month: string, dataDate: IsoDate, fileId: string): void {
    this.books.store.put(`${this.prefix}month/${month}`, monthToDate, { dataDate, fileId });
  }

  private keyOf(kind: 'day' | 'latest', reference: string): string {
    return `${this.prefix}${kind}/${JSON.stringify(reference)}`;
  }
}

export function deliveryOf(
  fileId: string,
  { order, firstDate, lastDate, overlap }: layout.FileState,
): Delivery {
  return { fileId, order, firstDate, lastDate, overlap };
}
