/** Our foreign cash against the Global Moneyline file, which has one figure in US dollars for all currencies. */
import type { IsoDate } from '../calendar/index.js';
import { type Amount, convert, formatAmount, formatRate, minorUnit, parseAmount } from '../money/index.js';
import type { FoundRate } from '../rates/index.js';
import { type DatedFile, Lines, byText, latestOf } from './files.js';
import type { Figure, Findings } from './findings.js';

export type Figures<Name extends string> = Readonly<Record<Name | 'accountNumber', string | null>>;

/** What is compared of GMON's records. */
type GmonFields =
  | Figures<`foreign${'Trade' | 'Settlement'}${'Credit' | 'Debit'}Usde`>
  | Figures<`tradeBalance${'Usde' | 'Usd'}`>
  | Figures<`settlementBalance${'Usde' | 'Usd'}`>
  | Figures<never>;

type Basis = 'settlement' | 'trade';

/** One of our ledgers at the end of a day. */
export interface Holding {
  readonly currency: string;
  readonly places: number;
  readonly balance: Amount;
  /** Its balance may lack movements. */
  readonly isBlocked: boolean;
}

export interface OurSide {
  readonly baseCurrency: string;
  /** By account. */
  readonly holdings: ReadonlyMap<string, readonly Holding[]>;
  dollarRate(currency: string, date: IsoDate): FoundRate | undefined;
}

/** The files that make up Pershing's latest position: the last whole one, and the updates since. */
export function moneylineFiles(files: readonly DatedFile[], findings: Findings): DatedFile[] {
  const upToWhole = files.slice(0, files.findLastIndex(({ isUpdate }) => !isUpdate) + 1);
  const whole = latestOf(upToWhole, findings);
  return [...(whole ? [whole] : []), ...files.slice(upToWhole.length)];
}

/** Cash held is positive here, as in our ledgers. */
class Sum {
  value = 0n;
  readonly lines = new Lines();

  add(line: number, amount: Amount): void {
    this.value += amount;
    this.lines.add(line);
  }
}

interface Stated {
  readonly file: DatedFile;
  /** The foreign-currency credits and debits of the account types. */
  readonly types: Sum;
  /** The summary's balance of all currencies less that of dollars, for an account without those. */
  readonly summary: Sum;
}

/** Each account's foreign cash as the latest of these files to name the account states it. */
export class Moneyline {
  private readonly accounts = new Map<string, Stated>();

  constructor(
    private readonly files: readonly DatedFile[],
    private readonly basis: Basis,
  ) {}

  add(file: DatedFile, { fields, line }: { fields: GmonFields | null; line: number }): void {
    if (!fields?.accountNumber) return;
    let stated = this.accounts.get(fields.accountNumber);
    if (stated?.file !== file) {
      if (stated && this.files.indexOf(stated.file) > this.files.indexOf(file)) return;
      this.accounts.set(fields.accountNumber, (stated = { file, types: new Sum(), summary: new Sum() }));
    }
    const isTrade = this.basis === 'trade';
    if ('foreignTradeCreditUsde' in fields) {
      const [credit, debit] = isTrade
        ? [fields.foreignTradeCreditUsde, fields.foreignTradeDebitUsde]
        : [fields.foreignSettlementCreditUsde, fields.foreignSettlementDebitUsde];
      stated.types.add(line, held(credit) + held(debit));
    } else if (isTrade && 'tradeBalanceUsde' in fields) {
      stated.summary.add(line, held(fields.tradeBalanceUsde) - held(fields.tradeBalanceUsd));
    } else if (!isTrade && 'settlementBalanceUsde' in fields) {
      stated.summary.add(line, held(fields.settlementBalanceUsde) - held(fields.settlementBalanceUsd));
    }
  }

  /** `ours` is at the end of `date`, the day of the last file. */
  compare(ours: OurSide, date: IsoDate, findings: Findings): void {
    if (ours.baseCurrency !== 'USD') {
      findings.notice(
        `Cash in ${ours.baseCurrency} has no ledger, but is part of GMON's foreign balance: an account that holds some differs by its value.`,
      );
    }
    const accounts = [...new Set([...ours.holdings.keys(), ...this.accounts.keys()])].sort(byText);
    for (const account of accounts) {
      // Dollars are foreign to us under another base currency, but never to Pershing.
      const holdings = (ours.holdings.get(account) ?? []).filter(({ currency }) => currency !== 'USD');
      const stated = this.accounts.get(account);
      if (!stated && holdings.every(({ balance }) => balance === 0n)) continue;
      const theirs = stated ? figureOf(stated) : this.absence();
      // A figure that no update has replaced is still at the rates of its own day.
      const rateDate = stated?.file.dataDate ?? date;
      const valued = valueOf(holdings, (currency) => ours.dollarRate(currency, rateDate));
      if (!theirs) {
        findings.notice(
          `${account}: no GMON update up to ${date} names it, and no whole file came before them.`,
        );
      } else if ('unrated' in valued) {
        findings.notice(
          `${account}: there is no rate from ${valued.unrated.join(' or ')} into USD for ${rateDate} or the seven days before, ` +
            `to compare with ${formatAmount(theirs.value, 2)} (${theirs.source}). "lotstream rates FILE" publishes rates.`,
        );
      } else {
        const subject = `foreign cash in USD by ${this.basis} date`;
        findings.compare({
          check: 'gmon-balance',
          date,
          account,
          subject,
          kind: 'valuation',
          ours: valued,
          theirs,
        });
      }
    }
  }

  /** A whole file lists every account that has a balance. Updates alone say nothing of the others. */
  private absence(): Figure | undefined {
    const [first, ...updates] = this.files;
    if (!first || first.isUpdate) return undefined;
    return { value: 0n, source: `not in ${first.name}${updates.length > 0 ? ' or the updates since' : ''}` };
  }
}

/** Pershing's `-` is a credit: cash that the account holds. */
const held = (printed: string | null): Amount => -parseAmount(printed ?? '0');

function figureOf({ file, types, summary }: Stated): Figure {
  const { value, lines } = types.lines.count > 0 ? types : summary;
  return { value, source: lines.count > 0 ? lines.of(file) : `no foreign balance in ${file.name}` };
}

function valueOf(
  holdings: readonly Holding[],
  rateOf: (currency: string) => FoundRate | undefined,
): Figure | { readonly unrated: readonly string[] } {
  let value = 0n;
  const [parts, unrated]: [string[], string[]] = [[], []];
  for (const { currency, places, balance, isBlocked } of holdings) {
    const found = balance === 0n ? null : rateOf(currency);
    if (found === undefined) unrated.push(currency);
    if (found) value += convert(balance, found.rate, minorUnit(2));
    const rate = found ? ` at ${formatRate(found.rate)}, ${found.source}` : '';
    parts.push(
      `${formatAmount(balance, places)} ${currency}${rate}${isBlocked ? ', blocked by an exception' : ''}`,
    );
  }
  return unrated.length > 0 ? { unrated } : { value, source: parts.join('; ') || 'no foreign ledger' };
}
