import { Readable } from 'node:stream';
import { Decimal } from 'decimal.js';
import { InputError } from '../../../domain/errors/index.js';
import { type Source, describeSize } from '../../input/index.js';
import { Text } from '../grid/text.js';
import type { RateDay, RateTable } from '../table.js';
import { Fault, placed } from '../values/fault.js';
import { BANK_OF_CANADA, canadianSeries } from './north-america.js';
import { agreementCheck, publishedDate, publishedQuote } from './quotes.js';

/** The document is held in memory. All that either bank has published is far less. */
const LONGEST = 64 * 2 ** 20;

type Fields = Readonly<Record<string, unknown>>;
type Day = Pick<RateDay, 'date' | 'quotes'>;

const fieldsOf = (value: unknown): Fields =>
  typeof value === 'object' && value !== null ? (value as Fields) : {};
const listOf = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fieldsOf) : []);

/** An answer of NBP's API, or of the Bank of Canada's Valet. */
export async function jsonRates(source: Source): Promise<RateTable> {
  try {
    const json = await parsed(source);
    const tables = Array.isArray(json) ? listOf(json) : [fieldsOf(json)];
    const observations = listOf(fieldsOf(json).observations);
    const { table, ...direction } =
      observations.length > 0
        ? BANK_OF_CANADA
        : ({ table: 'NBP', tableCurrency: 'PLN', inverse: false } as const);
    const days = (table === 'BOC' ? observations.map(canadianDay) : tables.flatMap(polishDays))
      .filter(({ quotes }) => quotes.length > 0)
      .map((day) => ({ line: 1, ...direction, ...day }));
    if (days.length === 0)
      throw new Fault(
        "is JSON, but has neither NBP's mid rates nor the Bank of Canada's daily rates; export a ledger as CSV or .xlsx",
      );
    days.forEach(agreementCheck());
    return { kind: 'rates', table, days: () => Readable.from([days]) };
  } catch (error) {
    throw placed(error, { file: source.name });
  }
}

async function parsed(source: Source): Promise<unknown> {
  let text = '';
  for await (const chunk of new Text(source, undefined).chunks()) {
    if ((text += chunk).length > LONGEST)
      throw new InputError(
        { file: source.name },
        `is JSON, and larger than the limit of ${describeSize(LONGEST)}`,
      );
  }
  try {
    // As text, a rate keeps its digits and never passes through a float.
    return JSON.parse(
      text
        .replace(/^\uFEFF/, '')
        .replace(
          /("mid"\s*:\s*)(\d[\d.]*(?:e[+-]?\d\d?)?)/gi,
          (_, key: string, rate: string) => `${key}"${/e/i.test(rate) ? new Decimal(rate).toFixed() : rate}"`,
        ),
    );
  } catch {
    throw new Fault('is not well-formed JSON, or is cut short');
  }
}

/** One currency over several days, or one day's table of all currencies. */
function polishDays({ table, code, effectiveDate, rates }: Fields): Day[] {
  if (table === 'C')
    throw new Fault("is NBP's table C of buying and selling rates; use table A or B, which have mid rates");
  if (table !== 'A' && table !== 'B') return [];
  if (code !== undefined)
    return listOf(rates).map((rate) => ({
      date: publishedDate(rate.effectiveDate),
      quotes: [publishedQuote(code, rate.mid)],
    }));
  return [
    {
      date: publishedDate(effectiveDate),
      quotes: listOf(rates).map((rate) => publishedQuote(rate.code, rate.mid)),
    },
  ];
}

function canadianDay(observation: Fields): Day {
  const quotes = Object.entries(observation).flatMap(([series, value]) => {
    const [currency, rate] = [canadianSeries(series), fieldsOf(value).v];
    return currency && rate !== undefined && rate !== null && rate !== ''
      ? [publishedQuote(currency, rate)]
      : [];
  });
  return { date: quotes.length > 0 ? publishedDate(observation.d) : '', quotes };
}
