import { isDeepStrictEqual } from 'node:util';
import type { IsoDate } from '../../domain/calendar/index.js';
import {
  BEGINNING,
  type Changes,
  type Match,
  type Revision,
  differenceOf,
  keyOf,
  revise,
} from '../../domain/fifo/index.js';
import type { LedgerName } from '../../domain/journal/index.js';
import { abs } from '../../domain/money/index.js';
import { type Arrival, Register } from '../../domain/movements/index.js';
import { MATCHES_PER_EVENT, RULES_VERSION } from '../../streams/events/index.js';
import type { Arrivals } from './arrivals.js';
import type { Books } from './books.js';
import type { FileState } from './layout.js';
import type { Outputs } from './outputs.js';
import type { StoredLedger } from './stored-ledger.js';

const NO_ITEMS = new Map<string, null>();

/** The ways in which one ledger is brought up to date. Each yields the differences that changed, and saves it. */
export class Valuer {
  constructor(
    private readonly books: Books,
    private readonly arrivals: Arrivals,
  ) {}

  /** Takes in what a file or message brought. */
  admit(ledger: StoredLedger, fileId: string, file: FileState): Outputs {
    const register = new Register(ledger.register, ledger.claims, (date) => ledger.itemsSince(date));
    register.admit(this.movementsOf(ledger, fileId, file));
    ledger.files.push(fileId);
    return this.revise(ledger, register.changes);
  }

  /** Drops the work file and makes it again from all that has arrived and not been retracted. */
  rebuild(ledger: StoredLedger): Outputs {
    ledger.forgetRegister();
    const register = new Register(ledger.register, ledger.claims, () => []);
    const files = [...new Set(ledger.files.forwards())].flatMap((id) => {
      const file = this.books.file(id);
      return file && !file.isRetracted ? [{ id, file }] : [];
    });
    for (const { id, file } of files.sort((a, b) => a.file.order - b.file.order)) {
      register.admit(this.movementsOf(ledger, id, file));
    }
    return this.revise(ledger, {
      from: BEGINNING,
      items: register.changes?.items ?? NO_ITEMS,
      isWhole: true,
    });
  }

  /** After rates from that date on have changed. */
  applyRates(ledger: StoredLedger, date: IsoDate): Outputs {
    return ledger.needsRates ? this.revise(ledger, { from: { ...BEGINNING, date }, items: NO_ITEMS }) : [];
  }

  /** After options or settings have changed, which may not concern this ledger. */
  applyRules(ledger: StoredLedger): Outputs {
    return this.newRules(ledger) ? this.revise(ledger, undefined) : [];
  }

  private movementsOf(ledger: StoredLedger, fileId: string, file: FileState): Arrival[] {
    const movements = this.arrivals.movementsOf(fileId, file.generation, ledger.number);
    return file.isDescending ? movements.reverse() : movements;
  }

  private newRules(ledger: StoredLedger) {
    const rules = this.books.rulesFor(ledger, ledger.register.feeds);
    return isDeepStrictEqual(rules, ledger.state.rules) ? undefined : rules;
  }

  private *revise(ledger: StoredLedger, given: Changes | undefined): Outputs {
    const rules = this.newRules(ledger);
    const changes = rules ? { items: NO_ITEMS, ...given, from: BEGINNING, rules } : given;
    const findRate = (date: IsoDate) => {
      ledger.needsRates = true;
      return this.books.rateOn(ledger.currency, date);
    };
    const prefix = differenceIdPrefix(ledger);
    for (const revision of changes ? revise(ledger.ledger, changes, findRate, ledger.departed) : []) {
      if (!revision) {
        yield;
        continue;
      }
      const first = this.eventOf(ledger, prefix, revision);
      yield first;
      for (let at = MATCHES_PER_EVENT; at < revision.matches.length; at += MATCHES_PER_EVENT) {
        const matches = revision.matches.slice(at, at + MATCHES_PER_EVENT).map(matchEvent);
        const { account, currency, id } = first;
        yield { type: 'moreMatches', account, currency, id, revision: first.revision, matches };
      }
    }
    ledger.save();
    yield;
  }

  private eventOf({ account, currency }: LedgerName, prefix: string, revised: Revision) {
    const { row, matches, revision, difference, replaces } = revised;
    return {
      type: 'difference' as const,
      account,
      currency,
      date: row.item.date,
      document: row.item.document,
      difference,
      replaces,
      id: prefix + keyOf(row.item),
      change: difference - replaces,
      revision,
      baseCurrency: this.books.base.code,
      amount: row.item.amount,
      baseAmount: row.value?.baseAmount ?? row.item.baseAmount,
      rateSource: row.value?.rateSource ?? null,
      source: row.item.source,
      rulesVersion: RULES_VERSION,
      isUpgrade: false,
      matchCount: matches.length,
      matches: (matches.length > MATCHES_PER_EVENT ? matches.slice(0, MATCHES_PER_EVENT) : matches).map(
        matchEvent,
      ),
    };
  }
}

/** A difference's id is this and its movement's key. */
export function differenceIdPrefix({ account, currency }: LedgerName): string {
  return `${account.replaceAll('%', '%25').replaceAll('/', '%2F')}/${currency}/`;
}

function matchEvent(match: Match) {
  const { lot, movementBase } = match;
  return {
    lotId: lot.id,
    lotDocument: lot.document,
    lotDate: lot.date,
    amount: abs(lot.amount),
    lotBase: lot.baseAmount,
    movementBase,
    difference: differenceOf(match),
    lotSource: lot.source,
  };
}
