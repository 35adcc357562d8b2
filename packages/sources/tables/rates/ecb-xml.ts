import { SaxesParser } from 'saxes';
import { InputError } from '../../../domain/errors/index.js';
import type { Source } from '../../input/index.js';
import { LINE_LIMIT } from '../grid/grid.js';
import { Text } from '../grid/text.js';
import type { Quote, RateDay, RateTable } from '../table.js';
import { Fault, placed } from '../values/fault.js';
import { agreementCheck, publishedDate, publishedQuote } from './quotes.js';

/** eurofxref-daily.xml and eurofxref-hist.xml: a `Cube` for each day, holding a `Cube` for each currency. */
export function ecbXml(source: Source): RateTable {
  return { kind: 'rates', table: 'ECB', days: () => daysOf(source) };
}

async function* daysOf(source: Source): AsyncIterable<RateDay[]> {
  const parser = new SaxesParser();
  const checkAgreement = agreementCheck();
  const days: RateDay[] = [];
  let day: (RateDay & { quotes: Quote[] }) | undefined;
  let [count, lastTagAt] = [0, 0];
  parser.on('error', () => {
    throw new Fault('is not well-formed XML, or is cut short');
  });
  parser.on('opentag', ({ attributes: { time, currency, rate } }) => {
    lastTagAt = parser.position;
    if (time !== undefined)
      day = { line: parser.line, date: publishedDate(time), tableCurrency: 'EUR', inverse: true, quotes: [] };
    if (currency === undefined || rate === 'N/A') return;
    if (!day) throw new Fault('has a rate outside any day');
    day.quotes.push(publishedQuote(currency, rate));
  });
  parser.on('closetag', ({ attributes: { time } }) => {
    if (time === undefined || !day) return;
    checkAgreement(day);
    if (day.quotes.length > 0) count += days.push(day);
    day = undefined;
  });
  try {
    for await (const chunk of new Text(source, undefined).chunks()) {
      if (parser.position - lastTagAt > LINE_LIMIT)
        throw new Fault(`has no element for ${LINE_LIMIT} characters`);
      parser.write(chunk);
      if (days.length > 0) yield days.splice(0);
    }
    parser.close();
  } catch (error) {
    throw placed(error, { file: source.name, line: parser.line });
  }
  if (count === 0) throw new InputError({ file: source.name }, "looks like the ECB's XML, but has no rates");
}
