import { type IsoDate, addDays } from '../calendar/index.js';
import { type Rate, invert, multiply, parseRate } from '../money/index.js';

/** FED is the Federal Reserve's H.10 release, and BOC the Bank of Canada. */
export const RATE_TABLES = ['own', 'ECB', 'NBP', 'FED', 'BOC'] as const;
export type RateTableName = (typeof RATE_TABLES)[number];

export const RATE_RULES = ['before', 'on-or-before'] as const;
export type RateRule = (typeof RATE_RULES)[number];

/** A base currency's own central bank. The dollar has none here, so that H.10 never displaces the ECB's rates. */
const HOME_TABLES: Readonly<Record<string, RateTableName>> = { PLN: 'NBP', CAD: 'BOC' };

/** A rate older than this is no rate. */
const MAX_AGE_DAYS = 7;

export interface Quote {
  readonly currency: string;
  /** As published. */
  readonly rate: string;
  /** How many units of the currency the rate is for. */
  readonly units: number;
  /** Set if the quote has a direction of its own: H.10 gives dollars per euro, but yen per dollar. */
  readonly inverse?: boolean | null;
}

/** One table's rates for one day. */
export interface RateDay {
  readonly table: RateTableName;
  readonly date: IsoDate;
  readonly tableCurrency: string;
  /** True if a quote is units of its currency for one of the table's, as the ECB's are. */
  readonly inverse: boolean;
  readonly quotes: readonly Quote[];
}

export interface RateChoice {
  /** Unset: the firm's own table, then the base currency's central bank, then the others. */
  readonly table: RateTableName | null;
  /** Unset: NBP's rate of the day before, as Polish law has it, and any other table's of the day itself. */
  readonly rule: RateRule | null;
}

export interface FoundRate {
  /** Base currency per unit. */
  readonly rate: Rate;
  /** Such as `NBP 2025-01-14`. */
  readonly source: string;
  readonly table: RateTableName;
  readonly date: IsoDate;
}

export type DayOf = (table: RateTableName, date: IsoDate) => RateDay | undefined;

export interface WantedRate {
  readonly currency: string;
  readonly base: string;
  readonly date: IsoDate;
}

export function findRate(dayOf: DayOf, wanted: WantedRate, choice: RateChoice): FoundRate | undefined {
  const usual = new Set<RateTableName>(['own', HOME_TABLES[wanted.base] ?? 'ECB', ...RATE_TABLES]);
  for (const table of choice.table ? [choice.table] : usual) {
    const rule = choice.rule ?? (table === 'NBP' ? 'before' : 'on-or-before');
    for (let age = rule === 'before' ? 1 : 0; age <= MAX_AGE_DAYS; age++) {
      const found = rateIn(dayOf(table, addDays(wanted.date, -age)), wanted);
      if (found) return found;
    }
  }
  return undefined;
}

export function rateIn(day: RateDay | undefined, wanted: WantedRate): FoundRate | undefined {
  const [foreign, base] = day ? [priceOf(wanted.currency, day), priceOf(wanted.base, day)] : [];
  if (!day || !foreign || !base) return undefined;
  const { table, date } = day;
  return { rate: multiply(foreign, invert(base)), source: `${table} ${date}`, table, date };
}

/** One unit of a currency in the table's own, which every cross rate goes through. */
function priceOf(currency: string, day: RateDay): Rate | undefined {
  if (currency === day.tableCurrency) return { numerator: 1n, denominator: 1n };
  const quote = day.quotes.find((candidate) => candidate.currency === currency);
  if (!quote) return undefined;
  const perUnit = multiply(parseRate(quote.rate), { numerator: 1n, denominator: BigInt(quote.units) });
  return (quote.inverse ?? day.inverse) ? invert(perUnit) : perUnit;
}

/** A day that arrives again corrects the quotes it has and keeps the others. */
export function mergeDays(earlier: RateDay | undefined, later: RateDay): RateDay {
  const kept = earlier?.quotes.filter(
    (old) => !later.quotes.some(({ currency }) => currency === old.currency),
  );
  return { ...later, quotes: [...(kept ?? []), ...later.quotes] };
}
