import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type Due,
  type LedgerName,
  type Outstanding,
  type Selection,
  isNothing,
  isSelected,
  ledgerKey,
  outstanding,
  total,
} from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import type { Output } from '../../streams/events/index.js';
import { type Store, sortable } from '../../streams/store/index.js';

const duePage = a.array(
  a.record('Due', '', {
    date: a.date,
    document: a.optional(a.string),
    differenceId: a.optional(a.string),
    gain: a.amount,
    loss: a.amount,
  }),
);

/** Of one page of dues. A summary can mostly be made from these alone. */
const pageHead = a.record('PageHead', '', {
  account: a.string,
  currency: a.string,
  firstOffset: a.long,
  lastDate: a.date,
  gain: a.amount,
  loss: a.amount,
});

type PageHead = a.Infer<typeof pageHead>;

/** What a run covers: events below an offset, for movements up to a date. */
export interface Scope {
  readonly through: number;
  readonly cutOff: IsoDate | null;
}

/**
 * The changes to differences that no final run has settled. Per document they add up to the current gain less
 * the gain posted, and likewise for losses, so the writer needs no memory of what it has settled.
 */
export class Unposted {
  private readonly held = new Map<string, LedgerName & { firstOffset: number; dues: Due[] }>();

  constructor(private readonly store: Store) {}

  add(event: Output<'difference'>, offset: number): void {
    const change = outstanding(event.difference, event.replaces);
    if (isNothing(change)) return;
    const { account, currency, date, document } = event;
    const key = ledgerKey(event);
    let page = this.held.get(key);
    if (!page) this.held.set(key, (page = { account, currency, firstOffset: offset, dues: [] }));
    const differenceId = document === null ? event.id : null;
    page.dues.push({ date, document, differenceId, gain: change.gain, loss: change.loss });
  }

  /** Also at every run mark, so that no page lies on both sides of one. */
  save(): void {
    for (const page of this.held.values()) this.write(page, page.dues);
    this.held.clear();
  }

  *ledgers(selection: Selection, scope: Scope): Iterable<UnpostedLedger> {
    let heads: PageHead[] = [];
    const prefix = selection.account === null ? HEADS : HEADS + JSON.stringify(selection.account);
    for (const [, head] of this.store.scan(prefix, pageHead)) {
      if (!isSelected(head, selection) || head.firstOffset >= scope.through) continue;
      if (heads[0] && ledgerKey(heads[0]) !== ledgerKey(head)) {
        yield this.ledgerOf(heads[0], heads, scope);
        heads = [];
      }
      heads.push(head);
    }
    if (heads[0]) yield this.ledgerOf(heads[0], heads, scope);
  }

  private ledgerOf({ account, currency }: LedgerName, heads: PageHead[], { cutOff }: Scope): UnpostedLedger {
    const isDue = (date: IsoDate) => cutOff === null || date <= cutOff;
    const read = (head: PageHead) => this.store.need(PAGES + pageKey(head), duePage);
    const duesOf = (head: PageHead) => read(head).filter(({ date }) => isDue(date));
    return {
      account,
      currency,
      dues: () => heads.flatMap(duesOf),
      total: () => total(heads.map((head) => (isDue(head.lastDate) ? head : total(duesOf(head))))),
      settle: () => {
        for (const head of heads) {
          this.write(head, isDue(head.lastDate) ? [] : read(head).filter(({ date }) => !isDue(date)));
        }
      },
    };
  }

  private write(page: LedgerName & { firstOffset: number }, dues: readonly Due[]): void {
    const key = pageKey(page);
    if (dues.length === 0) {
      for (const prefix of [HEADS, PAGES]) this.store.delete(prefix + key);
      return;
    }
    const lastDate = dues.reduce((last, { date }) => (date > last ? date : last), '');
    this.store.put(HEADS + key, pageHead, { ...page, lastDate, ...total(dues) });
    this.store.put(PAGES + key, duePage, dues);
  }
}

export interface UnpostedLedger extends LedgerName {
  dues(): Due[];
  total(): Outstanding;
  /** Forgets the dues in scope, because they have been posted. */
  settle(): void;
}

const HEADS = 'unposted/head/';
const PAGES = 'unposted/page/';

function pageKey({ account, currency, firstOffset }: LedgerName & { firstOffset: number }): string {
  return `${JSON.stringify(account)}${currency}/${sortable(firstOffset)}`;
}
