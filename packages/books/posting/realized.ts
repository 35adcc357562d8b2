import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type Draft,
  type Due,
  type LedgerName,
  NOTHING,
  type Portion,
  apportion,
  detailEntry,
  isClosed,
  isNothing,
  isUpTo,
  laterOf,
  ledgerKey,
  less,
  perDocument,
  subjectOf,
  summaryEntry,
} from '../../domain/journal/index.js';
import type { PostedLedger } from './journal-reader.js';
import type { PageHead, Pages } from './pages.js';
import type { Posted } from './posted.js';
import type { KindOfPosting, LedgerEntries, RunContext } from './run-context.js';
import type { Unposted, UnpostedLedger } from './unposted.js';

/** An amount that is due, for the movements between two days, and where it goes. */
interface Item {
  readonly firstDate: IsoDate;
  readonly lastDate: IsoDate;
  readonly portions: readonly Portion[];
}

export class RealizedPosting implements KindOfPosting {
  constructor(
    private readonly pages: Pages,
    private readonly unposted: Unposted,
    private readonly posted: Posted,
  ) {}

  *entries(run: RunContext, isKeptOut: (ledger: LedgerName) => boolean): Iterable<LedgerEntries> {
    for (const ledger of run.unposted.values()) {
      if (isKeptOut(ledger)) continue;
      const { account, currency } = ledger;
      const { drafts, lateDate } = run.basis.summarize ? this.summary(ledger, run) : this.detail(ledger, run);
      const findings =
        lateDate === null ? [] : [{ code: 'dated-early', account, currency, ...NOTHING, date: lateDate }];
      yield { account, currency, drafts, findings, settle: () => this.settle(ledger, run) };
    }
  }

  recall(run: RunContext, posted: PostedLedger): boolean {
    const ledger = run.unposted.get(ledgerKey(posted.firstEntry));
    if (!ledger || !isNothing(less(posted, this.pages.total(ledger.heads, run.scope.cutOff)))) return false;
    this.settle(ledger, run);
    return true;
  }

  adjusters(ledger: LedgerName, postedAt: number): string[] {
    return this.posted.adjusters(ledger, postedAt);
  }

  reverse(ledger: LedgerName, postedAt: number, reversedAt: number): void {
    for (const head of this.posted.reverse(ledger, postedAt, reversedAt)) this.unposted.put(ledger, head);
  }

  /** `lateDate` is that of the latest movement that is dated after its entry. */
  private detail(ledger: UnpostedLedger, run: RunContext) {
    const dues = perDocument(this.pages.dues(ledger.heads, run.scope.cutOff));
    const portionsOf = this.apportioner(ledger, dues, run);
    const drafts = dues.map((due) => detailEntry(ledger, due, portionsOf(due), run.dating));
    return {
      drafts,
      lateDate: drafts.findLast(({ date, glDate }) => date !== null && date > glDate)?.date ?? null,
    };
  }

  /** One entry, or two where some of the movements lie in a closed period. */
  private summary(ledger: UnpostedLedger, run: RunContext) {
    const items = this.itemsOf(ledger, run);
    const isPrior = ({ lastDate }: Item) => isClosed(lastDate, run.dating.priorPeriodThrough);
    const drafts: Draft[] = [];
    let lateDate: IsoDate | null = null;
    for (const part of [items.filter(isPrior), items.filter((item) => !isPrior(item))]) {
      if (!part[0]) continue;
      const firstDate = part.reduce(
        (first, item) => (item.firstDate < first ? item.firstDate : first),
        part[0].firstDate,
      );
      const draft = summaryEntry(
        ledger,
        firstDate,
        part.flatMap(({ portions }) => portions),
        run.dating,
      );
      if (draft.lines.length === 0) continue;
      drafts.push(draft);
      for (const { lastDate } of part) if (lastDate > draft.glDate) lateDate = laterOf(lateDate, lastDate);
    }
    return drafts.every(isNothing) ? { drafts: [], lateDate: null } : { drafts, lateDate };
  }

  /** A whole page is one item, unless the cut-off, the close or a change of accounts divides it. */
  private itemsOf(ledger: UnpostedLedger, run: RunContext): Item[] {
    const { cutOff } = run.scope;
    const { priorPeriodThrough: closed } = run.dating;
    const accounts = run.accountsOf(ledger);
    const hasOtherAccounts = this.posted.hasOtherAccounts(ledger, accounts);
    const isWhole = ({ firstDate, lastDate }: PageHead) =>
      !hasOtherAccounts &&
      isUpTo(lastDate, cutOff) &&
      isClosed(firstDate, closed) === isClosed(lastDate, closed);
    const dues = perDocument(
      this.pages.dues(
        ledger.heads.filter((head) => !isWhole(head)),
        cutOff,
      ),
    );
    const portionsOf = this.apportioner(ledger, dues, run);
    return [
      ...ledger.heads.filter(isWhole).map((head) => ({
        firstDate: head.firstDate,
        lastDate: head.lastDate,
        portions: [{ gain: head.gain, loss: head.loss, accounts }],
      })),
      ...dues.map((due) => ({ firstDate: due.date, lastDate: due.date, portions: portionsOf(due) })),
    ];
  }

  private apportioner(ledger: LedgerName, dues: readonly Due[], run: RunContext): (due: Due) => Portion[] {
    const today = run.accountsOf(ledger);
    const takenBack = dues.filter(({ gain, loss }) => gain < 0n || loss < 0n);
    const history =
      takenBack.length > 0 && this.posted.hasOtherAccounts(ledger, today)
        ? this.posted.historyOf(ledger, takenBack)
        : undefined;
    return (due) => apportion(due, today, history?.get(subjectOf(due)) ?? []);
  }

  private settle(ledger: UnpostedLedger, run: RunContext): void {
    const { runId, postedAt } = run;
    const heads = this.unposted.take(ledger, run.scope.cutOff, postedAt);
    this.posted.add(ledger, { runId, postedAt, accounts: run.accountsOf(ledger), heads });
  }
}
