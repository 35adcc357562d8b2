import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type Departed,
  Ledger,
  type LedgerState,
  type Rules,
  type WorkItem,
  emptyTotals,
} from '../../domain/fifo/index.js';
import { type LedgerName, ledgerKey } from '../../domain/journal/index.js';
import type { Claim, Claims, RegisterState } from '../../domain/movements/index.js';
import * as a from '../../streams/avro/index.js';
import { PagedDeque, type Store } from '../../streams/store/index.js';
import * as layout from './layout.js';

export const HEADERS = 'ledger/';

export function newHeader({ account, currency }: LedgerName, number: number, rules: Rules): layout.Header {
  const empty = { start: 0, end: 0 };
  const lists = { rows: empty, lots: empty, exceptions: empty, files: empty };
  const flags = { lastDate: null, needsRates: false, hasDeparted: false };
  return {
    account,
    currency,
    number,
    ...lists,
    ...flags,
    register: { arrivals: 0, feeds: [] },
    rules,
    totals: emptyTotals(),
  };
}

/** A ledger over its pages in a store. It reads only the pages it touches, and writes none before `save`. */
export class StoredLedger implements LedgerName {
  readonly account: string;
  readonly currency: string;
  readonly number: number;
  readonly state;
  readonly ledger: Ledger;
  /** The ids of the files and messages that brought its movements. */
  readonly files: PagedDeque<string>;
  register: RegisterState;
  needsRates: boolean;
  private hasDeparted: boolean;

  constructor(
    private readonly store: Store,
    private readonly header: layout.Header,
  ) {
    ({ account: this.account, currency: this.currency, number: this.number } = header);
    ({ needsRates: this.needsRates, hasDeparted: this.hasDeparted } = header);
    this.register = { ...header.register };
    this.files = new PagedDeque(store, this.key('files'), layout.filePage, header.files);
    this.state = {
      rows: new PagedDeque(store, this.key('rows'), layout.rowPage, header.rows),
      lots: new PagedDeque(store, this.key('lots'), layout.lotPage, header.lots),
      exceptions: new PagedDeque(store, this.key('exceptions'), layout.exceptionPage, header.exceptions),
      totals: { ...header.totals },
      rules: header.rules as Rules,
    } satisfies LedgerState;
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

  readonly departed: Departed = {
    get: (key) => (this.hasDeparted ? this.store.get(this.key('departed') + key, a.long) : undefined),
    set: (key, revision) => {
      this.hasDeparted = true;
      this.store.put(this.key('departed') + key, a.long, revision);
    },
  };

  readonly claims: Claims = {
    get: (id) => {
      const key = this.store.get(this.key('claims/id') + id, a.string);
      return key === undefined ? undefined : this.store.need(key, layout.claim);
    },
    put: (claim, replacing) => {
      if (replacing) this.store.delete(this.claimKey(replacing));
      this.store.put(this.claimKey(claim), layout.claim, claim);
      this.store.put(this.key('claims/id') + claim.id, a.string, this.claimKey(claim));
    },
    group: (name) => Array.from(this.store.scan(this.groupKey(name), layout.claim), ([, claim]) => claim),
    hasCancel: (name) => this.store.hasAny(`${this.groupKey(name)}cancel/`),
  };

  /** Before the ledger's movements are admitted again from the first. */
  forgetRegister(): void {
    this.store.clear(this.key('claims'));
    this.register = { arrivals: 0, feeds: [] };
  }

  save(): void {
    const { rows, lots, exceptions, totals, rules } = this.state;
    const { register, needsRates, hasDeparted } = this;
    const lastDate = rows.last()?.item.date ?? null;
    const lists = {
      rows: rows.save(),
      lots: lots.save(),
      exceptions: exceptions.save(),
      files: this.files.save(),
    };
    const header = { ...this.header, ...lists, lastDate, needsRates, hasDeparted, register, rules, totals };
    this.store.put(HEADERS + ledgerKey(this), layout.header, header);
  }

  private key(part: string): string {
    return `${this.number}/${part}/`;
  }

  private groupKey(group: string): string {
    return this.key('claims/group') + JSON.stringify(group);
  }

  private claimKey({ id, facts }: Claim): string {
    return `${this.groupKey(facts.group)}${facts.isCancel ? 'cancel' : 'entry'}/${id}`;
  }
}
