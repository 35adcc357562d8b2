import { type BaseCurrency, formatAmount } from '../../domain/money/index.js';
import { type Evidence, type Inspection, LedgerSums, emptyInspection } from '../input/index.js';
import type { StatementFile } from './read.js';
import { type StatementSettings, gapOf } from './statement.js';

/** All that ingesting the file would say of it. */
export function noticesOf({ name, notices, chains }: StatementFile, base: BaseCurrency): string[] {
  const isIdle = chains.some(({ currency, entries }) => currency === base.code && entries.length > 0);
  const idle = `${name}: its entries in ${base.code} are in the base currency, and so give no exchange differences.`;
  return isIdle ? [...notices, idle] : [...notices];
}

export function inspectStatements(
  file: StatementFile,
  base: BaseCurrency,
  { places }: StatementSettings,
): Inspection {
  const { name, form, statements, chains } = file;
  const entries = statements.flatMap((statement) => statement.entries);
  const proved = statements.filter((statement) => gapOf(statement) !== null).length;
  const evidence: Evidence[] = [
    {
      subject: 'Proof',
      finding: `opening balance plus booked entries is the closing balance in ${proved} of ${statements.length} statements`,
    },
  ];
  const unbooked = entries.filter(({ isBooked }) => !isBooked).length;
  if (unbooked > 0)
    evidence.push({
      subject: 'Left out',
      finding: `${unbooked} of ${entries.length} entries are not booked`,
    });

  const sums = new LedgerSums();
  const seen = new Set<string>();
  for (const { account, currency, opening, closing, entries: booked } of chains) {
    sums.add({ account, currency, amount: 0n, balance: 'opening' });
    for (const { amount } of booked) sums.add({ account, currency, amount, balance: null });
    const shown = (balance: typeof opening) =>
      balance
        ? formatAmount(balance.amount, places(currency) ?? 2) + (balance.date ? ` on ${balance.date}` : '')
        : 'no balance';
    const subject = `${account} ${currency}`;
    const exchanged = booked.filter(({ counterValues }) => base.code in counterValues).length;
    const facts = [
      `${seen.has(subject) ? 'then ' : ''}opens with ${shown(opening)}, closes with ${shown(closing)}`,
      ...(exchanged > 0 ? [`${exchanged} of ${booked.length} entries state an amount in ${base.code}`] : []),
      ...(places(currency) === undefined
        ? [`${currency} is not in ISO 4217, so add it to "places" in the config`]
        : []),
    ];
    evidence.push({ subject, finding: facts.join('; ') });
    seen.add(subject);
  }
  return {
    ...emptyInspection(name),
    form,
    records: statements.length + entries.length,
    ledgers: sums.list(places),
    evidence,
    notices: noticesOf(file, base),
  };
}
