import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import yauzl from 'yauzl';
import { withBooks } from '../../packages/books/queries/index.js';
import { periodReport } from '../../packages/books/queries/period/index.js';
import { monthOf } from '../../packages/domain/calendar/index.js';

export const CLERK = { by: 'clerk', reason: 'month-end' };

/** Rows are `account,currency,date,document,amount,base_amount`. */
export const ledgerCsv = (...rows) =>
  `account,currency,date,document,amount,base_amount\n${rows.join('\n')}\n`;

/** Lends the report of a month, given as `YYYY-MM`, or of the period that the options name. */
export function withPeriod({ pipeline }, period, use) {
  const options = typeof period === 'string' ? monthOf(`${period}-01`) : period;
  return withBooks(pipeline, undefined, async (books) => use(await periodReport(pipeline, books, options)));
}

/** A zip's files by name. */
export async function unzip(path) {
  const zip = await promisify(yauzl.open)(path, { autoClose: false });
  const entries = [];
  await new Promise((resolve) => zip.on('entry', (entry) => entries.push(entry)).on('end', resolve));
  const files = {};
  for (const entry of entries)
    files[entry.fileName] = await buffer(await promisify(zip.openReadStream).call(zip, entry));
  zip.close();
  return files;
}
