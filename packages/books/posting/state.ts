import {
  type LedgerName,
  NOTHING,
  RUN_KIND_NAMES,
  type RunKind,
  basisIdOf,
  cashAccountOf,
  isNothing,
  laterOf,
  ledgerKey,
  unaccounted,
} from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import type { Finding, Output } from '../../streams/events/index.js';
import type { Store } from '../../streams/store/index.js';
import { Marks } from './marks.js';
import { Pages } from './pages.js';
import { Posted } from './posted.js';
import { RealizedPosting } from './realized.js';
import type { KindOfPosting, RunContext } from './run-context.js';
import { Unposted } from './unposted.js';
import { UnrealizedPosting } from './unrealized.js';

export const WRITER = 'journal-writer';

/** Any change to how this package lays out a store needs the next number. */
export const POSTING_FORMAT = 2;

const finalRun = a.record('FinalRun', 'What a final run posted on this partition.', {
  kind: a.enumeration('Kind', RUN_KIND_NAMES),
  postedAt: a.long,
  entries: a.long,
  ledgers: a.array(a.record('Ledger', '', { account: a.string, currency: a.string })),
});

export type FinalRun = a.Infer<typeof finalRun>;

/** What the journal writer knows about one partition. */
export class PostingState {
  readonly marks: Marks;
  readonly unposted: Unposted;
  readonly posted: Posted;
  readonly kinds: Readonly<Record<RunKind, KindOfPosting>>;
  private readonly pages: Pages;

  constructor(readonly store: Store) {
    const pages = (this.pages = new Pages(store));
    this.marks = new Marks(store);
    this.unposted = new Unposted(store, pages);
    this.posted = new Posted(store, pages);
    this.kinds = {
      realized: new RealizedPosting(pages, this.unposted, this.posted),
      unrealized: new UnrealizedPosting(store, pages, this.marks),
    };
  }

  /**
   * Undefined for a run that is refused, or whose proof has been overtaken by another final run. Every partition
   * meets the runs in the same order, so all of them refuse or none does.
   */
  contextOf({ request, refusal, closedThrough, movementsOffset }: Output<'run'>): RunContext | undefined {
    const found = refusal === null ? this.marks.mark(basisIdOf(request)) : undefined;
    if (!found) return undefined;
    const { request: basis, offset } = found;
    const scope = { differencesThrough: offset, cutOff: basis.cutOff };
    const valued = this.marks.valued(basis.runId);
    const given = new Map(Object.entries(basis.cashAccounts));
    const cashOf = (ledger: LedgerName) =>
      (given.size === 0 ? valued?.get(ledgerKey(ledger))?.cashAccount : undefined) ??
      cashAccountOf(ledger, (key) => given.get(key));
    return {
      runId: request.runId,
      postedAt: movementsOffset,
      basis,
      scope,
      dating: {
        glDate: basis.glDate,
        runDate: basis.runDate,
        closedThrough: laterOf(basis.closedThrough, closedThrough),
        priorPeriodThrough: closedThrough,
      },
      valued,
      unposted: this.unposted.ledgers(basis, scope),
      accountsOf: (ledger) => ({
        cash: cashOf(ledger),
        gains: basis.gainsAccount ?? '',
        losses: basis.lossesAccount ?? '',
      }),
    };
  }

  /** The ledgers for which what the engine has valued is not what is posted plus what is due. */
  *outOfBalance({ valued, unposted, scope: { cutOff } }: RunContext): Iterable<Finding> {
    if (!valued) return;
    for (const [key, { account, currency }] of new Map<string, LedgerName>([...valued, ...unposted])) {
      const posted = this.posted.total({ account, currency }, cutOff);
      const due = this.pages.total(unposted.get(key)?.heads ?? [], cutOff);
      const gap = unaccounted(valued.get(key) ?? NOTHING, posted, due);
      if (!isNothing(gap)) yield { code: 'out-of-balance', account, currency, ...gap, date: null };
    }
  }

  noteFinal({ runId, postedAt, basis }: RunContext, entries: number, ledgers: readonly LedgerName[]): void {
    this.store.put(FINALS + runId, finalRun, { kind: basis.kind, postedAt, entries, ledgers });
  }

  finalRun(runId: string): FinalRun | undefined {
    return this.store.get(FINALS + runId, finalRun);
  }

  /** The later runs that build on a run, and so must be reversed before it. */
  adjustersOf({ kind, ledgers, postedAt }: FinalRun): string[] {
    return [...new Set(ledgers.flatMap((ledger) => this.kinds[kind].adjusters(ledger, postedAt)))];
  }

  reverse({ kind, ledgers, postedAt }: FinalRun, reversedAt: number): void {
    for (const ledger of ledgers) this.kinds[kind].reverse(ledger, postedAt, reversedAt);
  }
}

const FINALS = 'finals/';
