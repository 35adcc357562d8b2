import { formatAmount } from '../../../domain/money/index.js';
import { type Format, type Statement, gapOf, sumOf } from '../statement.js';
import { oneLine, quoted, shortDate } from '../values.js';
import { AmountReader } from './amounts.js';
import { groupOf } from './group.js';
import { Fields, recordsOf } from './record.js';
import { splitBai2 } from './split.js';

const [OPENING_LEDGER, CLOSING_LEDGER, TOTAL_CREDITS, TOTAL_DEBITS] = [10, 15, 100, 400];

export const bai2: Format = {
  firstDate: (start) => shortDate(/[\s/]02,(?:[^,]*,){3} ?(\d{6})/.exec(start)?.[1] ?? ''),

  split: splitBai2,

  read({ head, entries }, findings, settings) {
    const { line } = head;
    const [groupHeader = '', header = '', trailer = ''] = Array.from(recordsOf(head.raw), ({ raw }) => raw);
    const group = groupOf({ line, raw: groupHeader }, findings);
    const fields = new Fields(header);
    const account = oneLine(fields.next());
    if (account === null) throw findings.error(line, 'the account number is blank');
    const currency = (fields.next() || group.currency || 'USD').toUpperCase();
    const places = settings.places(currency);
    if (places === undefined) {
      const reason = `amounts are in minor units, and those of ${quoted(currency)} are not known; add it to "places" in the config`;
      throw findings.error(line, reason, 'currency code');
    }

    const reader = new AmountReader(places, findings);
    const summary = reader.summary(fields, line);
    const balance = (code: number) => {
      const amount = summary.get(code);
      return amount === undefined ? null : { amount, date: group.date };
    };
    const [credits, debits] = [summary.get(TOTAL_CREDITS), summary.get(TOTAL_DEBITS)];
    const statement: Statement = {
      ...head,
      form: 'BAI2',
      id: group.date,
      account,
      currency,
      opening: balance(OPENING_LEDGER),
      closing: balance(CLOSING_LEDGER),
      statedSum: credits === undefined && debits === undefined ? null : (credits ?? 0n) - (debits ?? 0n),
      entries: findings.each(entries, (entry) => reader.entry(entry, group.date)),
    };

    const gap = gapOf(statement);
    const stated = reader.amount(new Fields(trailer).next(), line) ?? reader.controlTotal;
    if (stated !== reader.controlTotal) {
      const [theirs, ours] = [formatAmount(stated, places), formatAmount(reader.controlTotal, places)];
      const finding = `the trailer (49) of this account has the control total ${theirs}, but its amounts add up to ${ours}`;
      // Banks differ in what they add up, so better proof of the entries outweighs it.
      if (gap !== null || statement.statedSum === sumOf(statement))
        findings.notice('control total', line, finding);
      else findings.fault(line, finding);
    }
    if (entries.length > 0 && group.status === 'correction' && !settings.replaces)
      findings.fault(
        line,
        `this account corrects what the bank reported for ${group.date}; ingest it with --replaces`,
      );
    if (entries.length > 0 && group.isIntraday && gap === null)
      findings.fault(
        line,
        "this is an intraday report, whose entries may still change; ingest the day's final report",
      );
    return statement;
  },
};
