import { type IsoDate, addDays } from '../calendar/index.js';
import type { Amount } from '../money/index.js';
import type { Portion } from './accounts.js';
import { isClosed, openDate } from './controls.js';
import { type Due, type Outstanding, total } from './due.js';
import type { LedgerName, RunRequest } from './run.js';

export interface Line {
  /** Empty only in a proof that was given no gains or losses account. */
  readonly glAccount: string;
  readonly role: 'cash' | 'gains' | 'losses';
  readonly debit: Amount;
  readonly credit: Amount;
}

/** What an entry says; the writer adds its id. */
export interface Draft extends LedgerName, Outstanding {
  /** `reversal` is a revaluation's, on the next day. An entry that reverses another has that one's kind. */
  readonly kind: 'realized' | 'unrealized' | 'reversal';
  readonly glDate: IsoDate;
  /** The movement's date, or a revaluation's as-of date. Null in a summary. */
  readonly date: IsoDate | null;
  /** In a summary, the date of its earliest movement. */
  readonly firstDate: IsoDate | null;
  readonly document: string | null;
  readonly differenceId: string | null;
  readonly description: string;
  readonly lines: readonly Line[];
  readonly isPriorPeriod: boolean;
  readonly reverses: string | null;
}

/** What dates a run's entries. */
export interface Dating extends Pick<RunRequest, 'glDate' | 'runDate' | 'closedThrough'> {
  /** The close in the log, which alone makes a prior period. `closedThrough` may be later, by a flag. */
  readonly priorPeriodThrough: IsoDate | null;
}

export function detailEntry(ledger: LedgerName, due: Due, portions: readonly Portion[], run: Dating): Draft {
  const isPriorPeriod = isClosed(due.date, run.priorPeriodThrough);
  const what = isPriorPeriod ? 'Prior-period' : due.gain < 0n || due.loss < 0n ? 'Adjusted' : 'Realized';
  return {
    kind: 'realized',
    glDate: openDate(run.glDate ?? due.date, run.closedThrough),
    account: ledger.account,
    currency: ledger.currency,
    date: due.date,
    firstDate: null,
    document: due.document,
    differenceId: due.differenceId,
    description: `${what} FX difference ${ledger.currency}`,
    gain: due.gain,
    loss: due.loss,
    lines: linesFor(portions),
    isPriorPeriod,
    reverses: null,
  };
}

/** The movements must lie all in closed periods or all in open ones. */
export function summaryEntry(
  { account, currency }: LedgerName,
  firstDate: IsoDate,
  portions: readonly Portion[],
  run: Dating,
): Draft {
  const isPriorPeriod = isClosed(firstDate, run.priorPeriodThrough);
  return {
    kind: 'realized',
    glDate: openDate(run.glDate ?? run.runDate, run.closedThrough),
    account,
    currency,
    date: null,
    firstDate,
    description: `${isPriorPeriod ? 'Prior-period FX difference' : 'Realized FX differences'} ${currency}`,
    ...total(portions),
    lines: linesFor(portions),
    isPriorPeriod,
    ...UNDOCUMENTED,
  };
}

/** The revaluation and its reversal on the next day, so that the lots keep their cost. */
export function revaluationEntries(
  { account, currency }: LedgerName,
  asOf: IsoDate,
  portions: readonly Portion[],
  run: Dating,
): [Draft, Draft] {
  const isPriorPeriod = isClosed(asOf, run.priorPeriodThrough);
  const entry: Draft = {
    ...UNDOCUMENTED,
    kind: 'unrealized',
    glDate: openDate(run.glDate ?? asOf, run.closedThrough),
    account,
    currency,
    date: asOf,
    firstDate: null,
    description: `${isPriorPeriod ? 'Prior-period unrealized FX' : 'Unrealized FX difference'} ${currency}`,
    ...total(portions),
    lines: linesFor(portions),
    isPriorPeriod,
  };
  const description = `Reversal of unrealized FX ${currency}`;
  return [
    entry,
    { ...entry, ...opposite(entry), kind: 'reversal', glDate: addDays(entry.glDate, 1), description },
  ];
}

/** The exact opposite of a posted entry: on its accounts, and on its date unless that is closed. */
export function reversingEntry(entry: Draft & { readonly id: string }, run: Dating): Draft {
  const { kind, account, currency, date, firstDate, document, differenceId } = entry;
  return {
    kind,
    glDate: openDate(entry.glDate, run.closedThrough),
    account,
    currency,
    date,
    firstDate,
    document,
    differenceId,
    description: `Reverses ${entry.id}`,
    ...opposite(entry),
    isPriorPeriod: entry.isPriorPeriod || isClosed(entry.glDate, run.priorPeriodThrough),
    reverses: entry.id,
  };
}

/** Whether it counts towards its run's gain and loss. A revaluation and its next day would add up to nothing. */
export const isInRunTotal = ({ kind }: Pick<Draft, 'kind'>): boolean => kind !== 'reversal';

const UNDOCUMENTED = { document: null, differenceId: null, reverses: null };

function opposite({ gain, loss, lines }: Draft): Pick<Draft, 'gain' | 'loss' | 'lines'> {
  const turned = lines.map(({ glAccount, role, debit, credit }) => line(glAccount, role, credit - debit));
  return { gain: -gain, loss: -loss, lines: debitsFirst(turned) };
}

const ROLES = ['cash', 'gains', 'losses'] as const;

/** One line for each account that the portions change. */
function linesFor(portions: readonly Portion[]): Line[] {
  const lines: Line[] = [];
  for (const role of ROLES) {
    const first = lines.length;
    for (const { gain, loss, accounts } of portions) {
      const glAccount = accounts[role];
      const debit = role === 'cash' ? gain - loss : role === 'gains' ? -gain : loss;
      let at = first;
      while (at < lines.length && lines[at]?.glAccount !== glAccount) at++;
      const earlier = lines[at];
      lines[at] = line(glAccount, role, earlier ? earlier.debit - earlier.credit + debit : debit);
    }
  }
  return debitsFirst(lines);
}

function debitsFirst(lines: readonly Line[]): Line[] {
  const sorted = lines.filter(({ debit }) => debit > 0n);
  for (const each of lines) if (each.credit > 0n) sorted.push(each);
  return sorted;
}

function line(glAccount: string, role: Line['role'], debit: Amount): Line {
  return { glAccount, role, debit: debit > 0n ? debit : 0n, credit: debit < 0n ? -debit : 0n };
}
