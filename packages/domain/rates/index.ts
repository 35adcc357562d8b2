import { type IsoDate, addDays } from '../calendar/index.js';
import { type Rate, invert, multiply, parseRate } from '../money/index.js';

export const RATE_TABLES = ['own', 'ECB', 'NBP'] as const;
export type RateTableName = (typeof RATE_TABLES)[number];

export const RATE_RULES = ['before', 'on-or-before'] as const;
export type RateRule = (typeof RATE_RULES)[number];

/** A rate older than this is no rate. */
const MAX_AGE_DAYS = 7;

export interface Quote {
  readonly currency: string;
  /** As published. */
  readonly rate: string;
  /** How many units of the currency the rate is for. */
  readonly units: number;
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
  /** Unset: the firm's own table, then the one published in the base currency, then the other. */
  readonly table: RateTableName | null;
  /** Unset: NBP's rate of the day before, as Polish law has it, and any other table's of the day itself. */
  readonly rule: RateRule | null;
}

export interface FoundRate {
  /** Base currency per unit. */
  readonly rate: Rate;
  /** Such as `NBP 2025-01-14`. */
  readonly source: string;
}

export function findRate(
  dayOf: (table: RateTableName, date: IsoDate) => RateDay | undefined,
  wanted: { readonly currency: string; readonly base: string; readonly date: IsoDate },
  choice: RateChoice,
): FoundRate | undefined {
  const usual: RateTableName[] = wanted.base === 'PLN' ? ['own', 'NBP', 'ECB'] : ['own', 'ECB', 'NBP'];
  for (const table of choice.table ? [choice.table] : usual) {
    const rule = choice.rule ?? (table === 'NBP' ? 'before' : 'on-or-before');
    for (let age = rule === 'before' ? 1 : 0; age <= MAX_AGE_DAYS; age++) {
      const day = dayOf(table, addDays(wanted.date, -age));
      const [foreign, base] = day ? [priceOf(wanted.currency, day), priceOf(wanted.base, day)] : [];
      if (day && foreign && base)
        return { rate: multiply(foreign, invert(base)), source: `${table} ${day.date}` };
    }
  }
  return undefined;
}

/** One unit of a currency in the table's own, which every cross rate goes through. */
function priceOf(currency: string, day: RateDay): Rate | undefined {
  if (currency === day.tableCurrency) return { numerator: 1n, denominator: 1n };
  const quote = day.quotes.find((candidate) => candidate.currency === currency);
  if (!quote) return undefined;
  const perUnit = multiply(parseRate(quote.rate), { numerator: 1n, denominator: BigInt(quote.units) });
  return day.inverse ? invert(perUnit) : perUnit;
}

/** A day that arrives again corrects the quotes it has and keeps the others. */
export function mergeDays(earlier: RateDay | undefined, later: RateDay): RateDay {
  const kept = earlier?.quotes.filter(
    (old) => !later.quotes.some(({ currency }) => currency === old.currency),
  );
  return { ...later, quotes: [...(kept ?? []), ...later.quotes] };
}
