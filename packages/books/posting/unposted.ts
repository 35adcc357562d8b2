import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type Due,
  type LedgerName,
  type Scope,
  type Selection,
  dueOf,
  isNothing,
  isSelected,
  isUpTo,
  ledgerKey,
} from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import type { Output } from '../../streams/events/index.js';
import { type Store, sortable } from '../../streams/store/index.js';
import { type PageHead, type Pages, keyOf, pageHead } from './pages.js';

const unpostedPage = a.record('UnpostedPage', '', { account: a.string, currency: a.string, head: pageHead });

/** With this many, a page is worth writing as soon as another ledger's dues follow, and need not be kept in memory. */
const PAGE_DUES = 32;

export interface UnpostedLedger extends LedgerName {
  /** They may also hold dues after the cut-off. */
  readonly heads: readonly PageHead[];
}

interface HeldPage extends LedgerName {
  readonly firstOffset: number;
  readonly dues: Due[];
}

/** The changes to differences that no final run has settled, or whose run has been reversed. */
export class Unposted {
  private readonly held = new Map<string, HeldPage>();
  /** A file's differences come a ledger at a time. */
  private last: HeldPage | undefined;

  constructor(
    private readonly store: Store,
    private readonly pages: Pages,
  ) {}

  add(event: Output<'difference'>, offset: number): void {
    const due = dueOf(event);
    if (isNothing(due)) return;
    const { account, currency } = event;
    if (this.last?.account !== account || this.last.currency !== currency) {
      if (this.last && this.last.dues.length >= PAGE_DUES) this.write(this.last);
      const key = ledgerKey(event);
      this.last = this.held.get(key) ?? { account, currency, firstOffset: offset, dues: [] };
      this.held.set(key, this.last);
    }
    this.last.dues.push(due);
  }

  /** Also at every run mark, so that no page lies on both sides of one. */
  save(): void {
    for (const page of this.held.values()) this.write(page);
    this.last = undefined;
  }

  /** Those that have something in scope, by `ledgerKey`. */
  ledgers(selection: Selection, { differencesThrough, cutOff }: Scope): Map<string, UnpostedLedger> {
    const ledgers = new Map<string, LedgerName & { heads: PageHead[] }>();
    const prefix = selection.account === null ? HEADS : HEADS + JSON.stringify(selection.account);
    for (const [, ledger] of this.store.scan(prefix, unpostedPage)) {
      const { account, currency, head } = ledger;
      const isInScope = head.firstOffset < differencesThrough && isUpTo(head.firstDate, cutOff);
      if (!isInScope || !isSelected(ledger, selection)) continue;
      if (!ledgers.get(ledgerKey(ledger))?.heads.push(head))
        ledgers.set(ledgerKey(ledger), { account, currency, heads: [head] });
    }
    return ledgers;
  }

  /**
   * Removes the dues up to the cut-off, and returns their pages. A page on both sides of it is split. The parts of
   * a page never overlap in dates, so a run splits at most one of them.
   */
  take(ledger: UnpostedLedger, cutOff: IsoDate | null, markOffset: number): PageHead[] {
    return ledger.heads.map((head) => {
      this.store.delete(HEADS + keyOf(ledger) + head.id);
      if (isUpTo(head.lastDate, cutOff)) return head;
      const { id, firstOffset } = head;
      const dues = this.pages.dues([head]);
      const later = dues.filter(({ date }) => !isUpTo(date, cutOff));
      this.put(
        ledger,
        this.pages.write(`${sortable(firstOffset)}-${sortable(markOffset)}`, firstOffset, later),
      );
      return this.pages.write(
        id,
        firstOffset,
        dues.filter(({ date }) => isUpTo(date, cutOff)),
      );
    });
  }

  put({ account, currency }: LedgerName, head: PageHead): void {
    this.store.put(HEADS + keyOf({ account, currency }) + head.id, unpostedPage, { account, currency, head });
  }

  private write(page: HeldPage): void {
    this.put(page, this.pages.write(sortable(page.firstOffset), page.firstOffset, page.dues));
    this.held.delete(ledgerKey(page));
  }
}

const HEADS = 'unposted/';
