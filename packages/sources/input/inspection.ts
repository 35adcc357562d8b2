import { type Amount, formatAmount } from '../../domain/money/index.js';
import type { Movement } from '../../domain/movements/index.js';

/** How a file would be read, and on what evidence. It is what `inspect --json` prints for the file. */
export interface Inspection {
  readonly name: string;
  /** Null if the file was refused before that was known. */
  readonly form: string | null;
  readonly records: number;
  readonly ledgers: readonly LedgerSum[];
  readonly evidence: readonly Evidence[];
  readonly notices: readonly string[];
  /** Of a table: an entry for the config's `sources` that reads it the same way. */
  readonly profile: object | null;
  /** Of a Pershing file: what its data says of the assumptions that data can test. */
  readonly assumptions: readonly AssumptionResult[];
  /** Why the file would be refused, or null if it would be accepted. */
  readonly refusal: string | null;
}

/** Account and sum are null for a Pershing file, unless they were asked for. */
export interface LedgerSum {
  readonly account: string | null;
  readonly currency: string;
  readonly movements: number;
  readonly sum: string | null;
}

/** One decision about a file, such as `Dates`, and how it came out: `day first, as line 7 shows`. */
export interface Evidence {
  readonly subject: string;
  readonly finding: string;
}

export interface AssumptionResult {
  readonly id: string;
  readonly assumption: string;
  readonly verdict: 'confirmed' | 'contradicted' | 'not shown';
  /** How many records agree with the assumption, and how many do not. */
  readonly agree: number;
  readonly disagree: number;
  /** The first few lines of the file that disagree. */
  readonly lines: readonly number[];
  /** If it is contradicted, what to do about it; if it is not shown, what would show it. */
  readonly advice: string | null;
  /** The part of the config under which the data would agree, if there is one. */
  readonly setting: object | null;
}

export function emptyInspection(name: string): Inspection {
  return {
    name,
    form: null,
    records: 0,
    ledgers: [],
    evidence: [],
    notices: [],
    profile: null,
    assumptions: [],
    refusal: null,
  };
}

/** Counts and adds up a file's movements by ledger. A stated balance is no movement. */
export class LedgerSums {
  private readonly ledgers = new Map<
    string,
    { account: string; currency: string; count: number; sum: Amount }
  >();

  add({
    account,
    currency,
    amount,
    balance,
  }: Pick<Movement, 'account' | 'currency' | 'amount' | 'balance'>): void {
    const key = `${currency} ${account}`;
    const ledger = this.ledgers.get(key) ?? { account, currency, count: 0, sum: 0n };
    this.ledgers.set(key, ledger);
    if (balance !== null) return;
    ledger.count++;
    ledger.sum += amount;
  }

  /** In the order in which the file first names them. */
  list(placesOf: (currency: string) => number | undefined): LedgerSum[] {
    return Array.from(this.ledgers.values(), ({ account, currency, count, sum }) => ({
      account,
      currency,
      movements: count,
      sum: formatAmount(sum, placesOf(currency) ?? 2),
    }));
  }
}
