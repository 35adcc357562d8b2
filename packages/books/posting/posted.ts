import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type Accounts,
  type Due,
  type LedgerName,
  NOTHING,
  type Outstanding,
  type Portion,
  isSameAccounts,
  isUpTo,
  less,
  perDocument,
  subjectOf,
  total,
} from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import { type Store, sortable } from '../../streams/store/index.js';
import { type PageHead, type Pages, keyOf, pageHead } from './pages.js';

export const accounts = a.record('Accounts', '', { cash: a.string, gains: a.string, losses: a.string });

const posting = a.record('Posting', 'What one final run settled of one ledger.', {
  runId: a.string,
  postedAt: [a.long, "The offset of the run's mark on fx.movements."],
  reversedAt: a.optional(a.long),
  accounts,
  heads: a.array(pageHead),
});

type Posting = a.Infer<typeof posting>;

/** Spares most runs a look at the postings themselves. */
const sums = a.record('Sums', '', {
  gain: a.amount,
  loss: a.amount,
  lastDate: a.date,
  accountsUsed: a.array(accounts),
});

const NO_SUMS: a.Infer<typeof sums> = { ...NOTHING, lastDate: '', accountsUsed: [] };

/** The changes to differences that final runs have settled, and on which accounts. */
export class Posted {
  constructor(
    private readonly store: Store,
    private readonly pages: Pages,
  ) {}

  add(ledger: LedgerName, given: Omit<Posting, 'reversedAt'>): void {
    this.store.put(postingKey(ledger, given.postedAt), posting, { reversedAt: null, ...given });
    const before = this.sumsOf(ledger) ?? NO_SUMS;
    const others = before.accountsUsed.filter((used) => !isSameAccounts(used, given.accounts));
    this.store.put(SUMS + keyOf(ledger), sums, {
      lastDate: given.heads.reduce(
        (last, { lastDate }) => (lastDate > last ? lastDate : last),
        before.lastDate,
      ),
      accountsUsed: [...others, given.accounts],
      ...total([before, ...given.heads]),
    });
  }

  /** Returns the pages that are no longer settled. */
  reverse(ledger: LedgerName, postedAt: number, reversedAt: number): readonly PageHead[] {
    const found = this.store.need(postingKey(ledger, postedAt), posting);
    this.store.put(postingKey(ledger, postedAt), posting, { ...found, reversedAt });
    const before = this.store.need(SUMS + keyOf(ledger), sums);
    this.store.put(SUMS + keyOf(ledger), sums, { ...before, ...less(before, total(found.heads)) });
    return found.heads;
  }

  /** For movements up to a day. With `at`, as it stood below that offset of `fx.movements`. */
  total(ledger: LedgerName, cutOff: IsoDate | null, at?: number): Outstanding {
    const all = this.sumsOf(ledger);
    if (!all || (at === undefined && isUpTo(all.lastDate, cutOff))) return all ?? NOTHING;
    return total(this.standing(ledger, at).map(({ heads }) => this.pages.total(heads, cutOff)));
  }

  /** Whether anything of the ledger was ever posted to other accounts than these. */
  hasOtherAccounts(ledger: LedgerName, today: Accounts): boolean {
    return this.sumsOf(ledger)?.accountsUsed.some((used) => !isSameAccounts(used, today)) ?? false;
  }

  /** What stands posted for the subjects of these dues, oldest first. A subject never changes its date. */
  historyOf(ledger: LedgerName, dues: readonly Due[]): Map<string, Portion[]> {
    const history = new Map(dues.map((due): [string, Portion[]] => [subjectOf(due), []]));
    const dates = new Set(dues.map(({ date }) => date));
    for (const { heads, accounts } of this.standing(ledger)) {
      for (const due of perDocument(this.pages.duesOn(heads, dates)))
        history.get(subjectOf(due))?.push({ gain: due.gain, loss: due.loss, accounts });
    }
    return history;
  }

  /** The later runs that have posted for a document that this one posted for. */
  adjusters(ledger: LedgerName, postedAt: number): string[] {
    const subjectsOf = ({ heads }: Posting) => perDocument(this.pages.dues(heads)).map(subjectOf);
    const later = this.standing(ledger).filter((each) => each.postedAt > postedAt);
    if (later.length === 0) return [];
    const own = new Set(subjectsOf(this.store.need(postingKey(ledger, postedAt), posting)));
    return later
      .filter((each) => subjectsOf(each).some((subject) => own.has(subject)))
      .map(({ runId }) => runId);
  }

  private standing(ledger: LedgerName, at = Infinity): Posting[] {
    return Array.from(this.store.scan(POSTINGS + keyOf(ledger), posting), ([, found]) => found).filter(
      ({ postedAt, reversedAt }) => postedAt < at && (reversedAt === null || reversedAt >= at),
    );
  }

  private sumsOf(ledger: LedgerName) {
    return this.store.get(SUMS + keyOf(ledger), sums);
  }
}

const POSTINGS = 'posted/run/';
const SUMS = 'posted/sums/';

const postingKey = (ledger: LedgerName, postedAt: number) => POSTINGS + keyOf(ledger) + sortable(postedAt);
