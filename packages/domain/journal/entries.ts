import { type IsoDate, addDays } from '../calendar/index.js';
import type { Amount } from '../money/index.js';
import type { Due, Outstanding } from './due.js';
import { type LedgerName, type RunRequest, cashAccountOf } from './run.js';

export interface Line {
  /** Empty only in a proof that was given no gains or losses account. */
  readonly glAccount: string;
  readonly role: 'cash' | 'gains' | 'losses';
  readonly debit: Amount;
  readonly credit: Amount;
}

/** What an entry says; the writer adds its id. */
export interface Draft extends LedgerName, Outstanding {
  readonly kind: 'realized' | 'unrealized' | 'reversal';
  readonly glDate: IsoDate;
  /** The movement's date, or a revaluation's as-of date. Null in a summary. */
  readonly date: IsoDate | null;
  readonly document: string | null;
  readonly differenceId: string | null;
  readonly description: string;
  readonly lines: readonly Line[];
}

export function detailEntry(ledger: LedgerName, due: Due, run: RunRequest): Draft {
  const what = due.gain < 0n || due.loss < 0n ? 'Adjusted FX difference' : 'Realized FX difference';
  return draft(ledger, run, 'realized', openDate(run.glDate ?? due.date, run), what, due);
}

export function summaryEntry(ledger: LedgerName, due: Outstanding, run: RunRequest): Draft {
  const glDate = openDate(run.glDate ?? run.runDate, run);
  return draft(ledger, run, 'realized', glDate, 'Realized FX differences', { ...UNDATED, ...due });
}

/** The revaluation and its reversal on the next day, so that the lots keep their cost. */
export function revaluationEntries(
  ledger: LedgerName,
  due: Outstanding,
  asOf: IsoDate,
  run: RunRequest,
): Draft[] {
  const glDate = openDate(run.glDate ?? asOf, run);
  const reversed = { ...UNDATED, date: asOf, gain: -due.gain, loss: -due.loss };
  return [
    draft(ledger, run, 'unrealized', glDate, 'Unrealized FX difference', { ...UNDATED, date: asOf, ...due }),
    draft(ledger, run, 'reversal', addDays(glDate, 1), 'Reversal of unrealized FX', reversed),
  ];
}

const UNDATED = { date: null, document: null, differenceId: null };

function openDate(date: IsoDate, { closedThrough }: RunRequest): IsoDate {
  return closedThrough !== null && date <= closedThrough ? addDays(closedThrough, 1) : date;
}

function draft(
  { account, currency }: LedgerName,
  run: RunRequest,
  kind: Draft['kind'],
  glDate: IsoDate,
  what: string,
  { date, document, differenceId, gain, loss }: Pick<Draft, keyof Due>,
): Draft {
  const lines = [
    line(
      cashAccountOf({ account, currency }, (key) =>
        Object.hasOwn(run.cashAccounts, key) ? run.cashAccounts[key] : undefined,
      ),
      'cash',
      gain - loss,
    ),
    line(run.gainsAccount ?? '', 'gains', -gain),
    line(run.lossesAccount ?? '', 'losses', loss),
  ];
  const debitsFirst = [
    ...lines.filter(({ debit }) => debit > 0n),
    ...lines.filter(({ credit }) => credit > 0n),
  ];
  const description = `${what} ${currency}`;
  return {
    kind,
    glDate,
    account,
    currency,
    date,
    document,
    differenceId,
    description,
    gain,
    loss,
    lines: debitsFirst,
  };
}

function line(glAccount: string, role: Line['role'], debit: Amount): Line {
  return { glAccount, role, debit: debit > 0n ? debit : 0n, credit: debit < 0n ? -debit : 0n };
}
