import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type Draft,
  type LedgerName,
  NOTHING,
  apportion,
  buildsOn,
  isNothing,
  ledgerKey,
  revaluationDue,
  revaluationEntries,
  revaluationsBefore,
  total,
} from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import type { Finding } from '../../streams/events/index.js';
import { type Store, sortable } from '../../streams/store/index.js';
import type { PostedLedger } from './journal-reader.js';
import type { Marks } from './marks.js';
import { type Pages, keyOf } from './pages.js';
import { accounts } from './posted.js';
import type { KindOfPosting, LedgerEntries, RunContext } from './run-context.js';

const revaluation = a.record('PostedRevaluation', '', {
  runId: a.string,
  postedAt: a.long,
  askedDate: a.date,
  glDate: a.date,
  gain: a.amount,
  loss: a.amount,
  accounts,
});

type Revaluation = a.Infer<typeof revaluation>;

export class UnrealizedPosting implements KindOfPosting {
  constructor(
    private readonly store: Store,
    private readonly pages: Pages,
    private readonly marks: Marks,
  ) {}

  *entries(run: RunContext, isKeptOut: (ledger: LedgerName) => boolean): Iterable<LedgerEntries> {
    const [asOf, askedDate] = [asOfIn(run), askedDateIn(run)];
    for (const { unrealized, baseBalance, ...ledger } of this.marks.revalued(run.basis.runId)) {
      if (isKeptOut(ledger)) continue;
      const before = revaluationsBefore(
        this.postedSince(ledger, askedDate),
        askedDate,
        run.dating.closedThrough,
      );
      const due = revaluationDue(unrealized, before);
      const portions = apportion(due, run.accountsOf(ledger), before);
      const drafts: Draft[] = isNothing(due) ? [] : revaluationEntries(ledger, asOf, portions, run.dating);
      const [entry] = drafts;

      const realizedDue = this.pages.total(run.unposted.get(ledgerKey(ledger))?.heads ?? [], asOf);
      const findings: Finding[] = [];
      if (!isNothing(realizedDue))
        findings.push({ code: 'realized-due', ...ledger, ...realizedDue, date: null });
      if (entry && entry.glDate < asOf)
        findings.push({ code: 'dated-early', ...ledger, ...NOTHING, date: asOf });

      const revalued = total([...before, due]);
      const cash = baseBalance - (realizedDue.gain - realizedDue.loss) + (revalued.gain - revalued.loss);
      const cashCheck = { cash, value: baseBalance + unrealized };
      yield { ...ledger, drafts, findings, cashCheck, settle: () => entry && this.settle(entry, run) };
    }
  }

  /** The entry says it all, whatever the rules were that made it. */
  recall(run: RunContext, { firstEntry }: PostedLedger): boolean {
    this.settle(firstEntry, run);
    return true;
  }

  adjusters(ledger: LedgerName, postedAt: number): string[] {
    const all = this.postedSince(ledger, '');
    const own = all.find((each) => each.postedAt === postedAt);
    return all
      .filter((each) => own && each.postedAt > postedAt && buildsOn(each, own))
      .map(({ runId }) => runId);
  }

  reverse(ledger: LedgerName, postedAt: number): void {
    const own = this.postedSince(ledger, '').find((each) => each.postedAt === postedAt);
    if (own) this.store.delete(revaluationKey(ledger, own));
  }

  private settle(entry: Draft, run: RunContext): void {
    const { glDate, gain, loss } = entry;
    const { runId, postedAt } = run;
    const posted = {
      runId,
      postedAt,
      askedDate: askedDateIn(run),
      glDate,
      gain,
      loss,
      accounts: run.accountsOf(entry),
    };
    this.store.put(revaluationKey(entry, posted), revaluation, posted);
  }

  /** Those with that G/L date or a later one, oldest first. */
  private postedSince(ledger: LedgerName, glDate: IsoDate): Revaluation[] {
    const prefix = REVALUATIONS + keyOf(ledger);
    const found = Array.from(this.store.scan(prefix, revaluation, prefix + glDate), ([, each]) => each);
    return found.sort((x, y) => x.postedAt - y.postedAt);
  }
}

const asOfIn = ({ basis }: RunContext) => basis.cutOff ?? basis.runDate;
const askedDateIn = (run: RunContext) => run.basis.glDate ?? asOfIn(run);

const REVALUATIONS = 'revaluations/';

const revaluationKey = (ledger: LedgerName, { glDate, postedAt }: Revaluation) =>
  `${REVALUATIONS}${keyOf(ledger)}${glDate}/${sortable(postedAt)}`;
