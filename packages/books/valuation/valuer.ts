import type { IsoDate } from '../../domain/calendar/index.js';
import {
  BEGINNING,
  type Changes,
  type Context,
  type FeedPick,
  type FeedSpan,
  type History,
  revise,
  startOf,
} from '../../domain/fifo/index.js';
import { type LedgerChanges, type Movement, Register } from '../../domain/movements/index.js';
import { MATCHES_PER_EVENT } from '../../streams/events/index.js';
import type { Arrivals } from './arrivals.js';
import type { Books } from './books.js';
import { differenceEvent, moreMatches } from './difference-events.js';
import type { FileState } from './layout.js';
import { guardClosedPeriod, guardPick } from './ledger-questions.js';
import type { Outputs } from './outputs.js';
import { RecordCounter } from './record-counts.js';
import { isSameRules, rulesFor } from './rules.js';
import { admitInSlices } from './slices.js';
import { StoredAccount, deliveryOf } from './stored-account.js';
import type { StoredLedger } from './stored-ledger.js';

export const NO_ITEMS = new Map<string, null>();

/** A ledger that stays in memory from one lone message to the next. Whoever holds it saves it. */
export interface OpenLedger {
  readonly counter: RecordCounter;
  /** Those for which its rules were last worked out. */
  spans?: readonly FeedSpan[];
}

interface Causes {
  /** What the register has made of new input. */
  readonly found?: LedgerChanges | undefined;
  /** The picks of feeds before the config changed them. */
  readonly picksBefore?: readonly FeedPick[] | undefined;
  readonly open?: OpenLedger | undefined;
}

/** Brings ledgers up to date after one event. Each method yields the differences that changed, and saves the ledgers. */
export class Valuer {
  /** Set for a person's change, which may not alter the days up to it without a question. Late input may. */
  private readonly guardedThrough: IsoDate | null;

  constructor(
    private readonly books: Books,
    private readonly arrivals: Arrivals,
    private readonly rulesVersion: number,
    private readonly offset: number,
    cause: 'input' | 'change',
  ) {
    this.guardedThrough = cause === 'change' ? books.settings.closedThrough : null;
    books.changedAt = offset;
  }

  /** Takes in what a file or message brought to one account. */
  *admit(name: string, currencies: readonly string[], fileId: string, file: FileState): Outputs {
    const account = new StoredAccount(this.books, this.arrivals, name);
    const fed = currencies.map((currency) => account.ledger(currency));
    for (const ledger of fed) ledger.files.push(fileId);
    const slices = admitInSlices(this.arrivals, account, fed, fileId, file);
    for (const slice of slices ?? []) yield* this.reviseEach(account, slice, fileId);
    if (slices) return;
    const movements = account.movementsOf(fileId, file, fed);
    const register = new Register(account);
    if (register.needsWholeAccount(movements)) {
      yield* this.rebuild(account);
      return;
    }
    register.admit(deliveryOf(fileId, file), movements);
    // The G/L's base-currency rows bear on the opening lot of every ledger of the account.
    const isGl = movements.get(account.baseCurrency)?.[0]?.feed === 'ledger';
    for (const ledger of isGl
      ? account.ledgers()
      : Array.from(register.ledgers.keys(), (each) => account.ledger(each))) {
      const found = register.ledgers.get(ledger.currency);
      yield* this.revise(ledger, found?.changes, { found });
    }
  }

  /** Takes in a lone message. Nothing if the account must be rebuilt for it. */
  admitLone(
    account: StoredAccount,
    movement: Movement,
    file: FileState,
    keep: ((ledger: StoredLedger) => OpenLedger) | undefined,
  ): Outputs | undefined {
    const movements = new Map<string, Movement[]>().set(movement.currency, [movement]);
    const register = new Register(account);
    if (register.needsWholeAccount(movements)) return undefined;
    register.admit(deliveryOf(movement.fileId, file), movements);
    return this.reviseEach(account, register, movement.fileId, keep);
  }

  /** Drops an account's work files and makes them again. */
  *rebuild(given: string | StoredAccount): Outputs {
    const account = typeof given === 'string' ? new StoredAccount(this.books, this.arrivals, given) : given;
    const register = account.admitAll();
    for (const ledger of account.ledgers()) {
      const found = register.ledgers.get(ledger.currency);
      yield* this.revise(
        ledger,
        { from: BEGINNING, items: found?.items ?? NO_ITEMS, isWhole: true },
        { found },
      );
    }
  }

  /** After rates from that date on have changed. */
  applyRates(ledger: StoredLedger, date: IsoDate): Outputs {
    return date <= (ledger.lastDate ?? '')
      ? this.revise(ledger, { from: startOf(date), items: NO_ITEMS })
      : [];
  }

  /** After options or settings have changed, which may not concern this ledger. */
  applyRules(ledger: StoredLedger, picksBefore?: readonly FeedPick[]): Outputs {
    return this.newRules(ledger) ? this.revise(ledger, undefined, { picksBefore }) : [];
  }

  private *reviseEach(
    account: StoredAccount,
    { ledgers }: Register,
    fileId: string,
    keep?: (ledger: StoredLedger) => OpenLedger,
  ): Outputs {
    for (const [currency, found] of ledgers) {
      const ledger = account.ledger(currency);
      const open = keep?.(ledger);
      open?.counter.add(found, fileId);
      yield* this.revise(ledger, found.changes, { found, open });
    }
  }

  private newRules(ledger: StoredLedger) {
    const rules = rulesFor(this.books, ledger, ledger.register.spans);
    return isSameRules(rules, ledger.state.rules) ? undefined : rules;
  }

  private *revise(
    ledger: StoredLedger,
    given: Changes | undefined,
    { found, picksBefore, open }: Causes = {},
  ): Outputs {
    const { books, guardedThrough } = this;
    const counter = open?.counter ?? new RecordCounter(books, ledger, found, given?.isWhole ?? false);
    const rules = open?.spans === ledger.register.spans ? undefined : this.newRules(ledger);
    if (open) open.spans = ledger.register.spans;
    const changes = rules ? { items: NO_ITEMS, ...given, from: BEGINNING, rules } : given;
    const history: History = {
      now: this.offset,
      isPosted: books.postings.of(ledger),
      getWithdrawn: (item) => ledger.getWithdrawn(item),
      setWithdrawn: (key, published) => ledger.setWithdrawn(key, published),
    };
    const stamp = { baseCurrency: books.base.code, rulesVersion: this.rulesVersion, isUpgrade: false };
    for (const revision of changes ? revise(ledger.ledger, changes, contextOf(books, ledger), history) : []) {
      if (!revision) {
        yield;
        continue;
      }
      if (guardedThrough !== null || ledger.changes.closedPeriod)
        guardClosedPeriod(books, ledger, revision, guardedThrough);
      const event = differenceEvent(ledger, revision, stamp);
      yield event;
      if (event.matchCount > MATCHES_PER_EVENT) yield* moreMatches(event, revision.matches);
    }
    const picks = ledger.changes.droppedByPick?.picksBefore ?? picksBefore;
    if (picks) guardPick(books, ledger, picks);
    if (!open) {
      counter.save();
      ledger.save();
    }
    yield;
  }
}

export function contextOf({ rates, answers }: Books, { account, currency }: StoredLedger): Context {
  const rateOn = rates.isEmpty ? () => undefined : (date: IsoDate) => rates.rateOn(currency, date);
  return { account, currency, answers: answers.choiceOf, rateOn };
}
