import type { IsoDate } from '../../domain/calendar/index.js';
import {
  Ledger,
  type LedgerState,
  type Lot,
  type Published,
  type Row,
  type RowException,
  type Rules,
  type WorkItem,
  emptyTotals,
  keyOf,
} from '../../domain/fifo/index.js';
import { type LedgerName, ledgerKey } from '../../domain/journal/index.js';
import { type RegisterState, newRegisterState } from '../../domain/movements/index.js';
import * as a from '../../streams/avro/index.js';
import { PagedDeque, type Store } from '../../streams/store/index.js';
import * as layout from './layout.js';
import { partKey, unshareRows } from './shared-rows.js';

export const HEADERS = 'ledger/';

export function newHeader({ account, currency }: LedgerName, number: number, rules: Rules): layout.Header {
  const empty = { start: 0, end: 0 };
  const lists = { rows: empty, lots: empty, exceptions: empty, files: empty };
  const flags = { lastDate: null, hasWithdrawn: false, hasAliases: false, sharesRows: false };
  return {
    account,
    currency,
    number,
    ...lists,
    ...flags,
    register: newRegisterState(),
    changes: { closedPeriod: null, droppedByPick: null, upgrade: null },
    rules,
    totals: emptyTotals(),
  };
}

/** A ledger over its pages in a store. It reads only the pages it touches, and writes none before `save`. */
export class StoredLedger implements LedgerName {
  readonly account: string;
  readonly currency: string;
  readonly number: number;
  readonly state: LedgerState & {
    readonly rows: PagedDeque<Row>;
    readonly lots: PagedDeque<Lot>;
    readonly exceptions: PagedDeque<RowException>;
  };
  readonly ledger: Ledger;
  /** The ids of the files and messages that brought its movements. */
  readonly files: PagedDeque<string>;
  register: RegisterState;
  changes: layout.Header['changes'];
  private hasWithdrawn: boolean;
  private hasAliases: boolean;
  private idPrefix: string | undefined;

  /** @param live For a ledger as it was signed: the one whose rows it shares. */
  constructor(
    private readonly store: Store,
    private readonly header: layout.Header,
    live?: StoredLedger,
  ) {
    ({ account: this.account, currency: this.currency, number: this.number } = header);
    ({ hasWithdrawn: this.hasWithdrawn, hasAliases: this.hasAliases } = header);
    this.changes = header.changes;
    this.register = { ...header.register };
    this.files = new PagedDeque(store, this.key('files'), layout.filePage, header.files);
    const sharedRows = live?.state.rows.viewOfSaved(header.rows);
    this.state = {
      rows: sharedRows ?? new PagedDeque(store, this.key('rows'), layout.rowPage, header.rows),
      lots: new PagedDeque(store, this.key('lots'), layout.lotPage, header.lots),
      exceptions: new PagedDeque(store, this.key('exceptions'), layout.exceptionPage, header.exceptions),
      totals: { ...header.totals },
      rules: header.rules,
    };
    this.ledger = new Ledger(this.state);
  }

  /** Of its last row when it was loaded. */
  get lastDate(): IsoDate | null {
    return this.header.lastDate;
  }

  /** Rewinds, in memory, to the end of that day. */
  asOf(date: IsoDate | null): this {
    if (date !== null && this.lastDate !== null && date < this.lastDate) this.ledger.rewindTo(date);
    return this;
  }

  *itemsSince(date: IsoDate): Iterable<WorkItem> {
    if (this.lastDate === null || this.lastDate < date) return;
    for (const { item } of this.state.rows.backwards()) {
      if (item.date < date) return;
      yield item;
    }
  }

  getWithdrawn(item: WorkItem): Published | undefined {
    return this.hasWithdrawn
      ? this.store.get(this.key('withdrawn') + keyOf(item), layout.published)
      : undefined;
  }

  setWithdrawn(key: string, published: Published): void {
    this.hasWithdrawn = true;
    this.store.put(this.key('withdrawn') + key, layout.published, published);
  }

  /** The id of a movement's difference. It stays as first published, even if later rules identify the movement otherwise. */
  differenceIdOf(item: Pick<WorkItem, 'date' | 'id'>): string {
    const alias = this.hasAliases ? this.store.get(this.key('aliases') + keyOf(item), a.string) : undefined;
    return alias ?? (this.idPrefix ??= differenceIdPrefix(this)) + keyOf(item);
  }

  setDifferenceId(item: WorkItem, id: string): void {
    this.hasAliases = true;
    this.store.put(this.key('aliases') + keyOf(item), a.string, id);
  }

  forgetWithdrawn(): void {
    this.store.clear(this.key('withdrawn'));
  }

  save(): void {
    const { rows, lots, exceptions, totals, rules } = this.state;
    const { account, currency, number, register, changes, hasWithdrawn, hasAliases } = this;
    unshareRows(this.store, number, rows);
    this.store.putLazily(HEADERS + ledgerKey(this), layout.header, {
      account,
      currency,
      number,
      lastDate: rows.last()?.item.date ?? null,
      rows: rows.save(),
      lots: lots.save(),
      exceptions: exceptions.save(),
      files: this.files.save(),
      hasWithdrawn,
      hasAliases,
      sharesRows: false,
      register: { ...register },
      changes,
      rules,
      totals: { ...totals },
    });
  }

  /** The start of the keys of one of its parts. */
  key(part: string): string {
    return partKey(this.number, part);
  }
}

/** What the ids of a ledger's differences begin with. Their date comes next. */
export function differenceIdPrefix({ account, currency }: LedgerName): string {
  return `${account.replaceAll('%', '%25').replaceAll('/', '%2F')}/${currency}/`;
}
