// The words that the terminal, the page and the workbook have in common.
import type {
  BreakView,
  ExceptionView,
  LedgerView,
  LineView,
  Reconciliation,
  Report,
  RunOptionsView,
} from '../../books/queries/index.js';
import { type Period, monthOf } from '../../domain/calendar/index.js';
import { RUN_KINDS } from '../../domain/journal/index.js';
import { grouped } from './figures.js';

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

export function titleOf({ kind, reverses }: Report): string {
  return reverses === null ? RUN_KINDS[kind].title : 'Reversal';
}

/** A revaluation has no differences to list, and a reversal takes back entries whatever the ledgers now hold. */
export function listsDifferences({ kind, reverses }: Report): boolean {
  return !RUN_KINDS[kind].revalues && reverses === null;
}

/** Such as `2025-02`, or both days where it is no month. */
export function periodName({ from, to }: Period): string {
  const month = monthOf(from);
  return from === month.from && to === month.to ? from.slice(0, 7) : `${from} to ${to}`;
}

export function entriesTitle({ mode }: Report): string {
  return mode === 'proof' ? 'Entries due' : 'Entries posted';
}

export function listingOf({ listing }: Report): string {
  if (typeof listing === 'object') return `the differences from ${listing.from} on`;
  return listing === 'all' ? 'all differences to date' : "the differences behind this run's entries";
}

export interface OptionLine {
  readonly label: string;
  /** Null where the option was not set. */
  readonly value: string | null;
  readonly otherwise: string;
}

export function optionsOf({ kind, options }: Pick<Report, 'kind' | 'options'>): OptionLine[] {
  const option = (label: string, key: Exclude<keyof RunOptionsView, 'summarize'>, otherwise: string) => ({
    label,
    value: options[key],
    otherwise,
  });
  const realized = !RUN_KINDS[kind].revalues;
  const ownDate = options.summarize ? 'date of the run' : 'date of each movement';
  const entries = {
    label: 'Entries',
    value: options.summarize ? 'summarized' : null,
    otherwise: 'one per document',
  };
  return [
    option('Account', 'account', 'all'),
    option('Currency', 'currency', 'all'),
    option(realized ? 'Cut-off' : 'As of', 'cutOff', 'none'),
    option('G/L date', 'glDate', realized ? ownDate : 'as-of date'),
    option('Closed through', 'closedThrough', 'none'),
    option('Gains account', 'gainsAccount', 'not set'),
    option('Losses account', 'lossesAccount', 'not set'),
    ...(realized ? [entries] : []),
  ];
}

/** Such as `FIFO, start date 2025-01-10, held rows left out`. */
export function workFileOf({ workFile }: Pick<LedgerView, 'workFile'>): string {
  const { method, sameDay, startDate, includeVoided, excludeHeld } = workFile;
  return [
    method === 'average' ? 'average cost' : method.toUpperCase(),
    ...(sameDay === undefined ? [] : ["a day's receipts first"]),
    ...(startDate === null ? [] : [`start date ${startDate}`]),
    ...(includeVoided ? ['voided rows included'] : []),
    ...(excludeHeld ? ['held rows left out'] : []),
  ].join(', ');
}

/** How the ledgers are valued: such as `FIFO`, or `FIFO (998 ledgers); LIFO (2 ledgers)`. */
export function methodsOf(ledgers: readonly Pick<LedgerView, 'workFile'>[]): string {
  const counts = new Map<string, number>();
  for (const { workFile } of ledgers) {
    const method = workFileOf({ workFile: { ...workFile, startDate: null } });
    counts.set(method, (counts.get(method) ?? 0) + 1);
  }
  const named = [...counts].map(([method, count]) =>
    counts.size > 1 ? `${method} (${counted(count, 'ledger')})` : method,
  );
  return named.join('; ') || 'none in use';
}

export function ledgerName({ account, currency }: Pick<ExceptionView, 'account' | 'currency'>): string {
  return [account, currency].filter((part) => part !== null).join(' ');
}

export function glAccountOf({ glAccount, role }: Pick<LineView, 'glAccount' | 'role'>): string {
  return glAccount === null || glAccount === '' ? `(${role} account)` : glAccount;
}

export function exceptionCount(exceptions: readonly ExceptionView[]): string {
  const blocking = exceptions.filter((exception) => exception.blocking).length;
  return `${grouped(blocking)} blocking, ${counted(exceptions.length - blocking, 'notice')}`;
}

/** What was or was not posted. */
export function outcomeOf({ mode, entries, ledgers }: Report): string {
  const blocked = ledgers.filter((ledger) => ledger.blocked).length;
  const sentences: string[] = [];
  if (mode === 'proof') sentences.push('This is a proof: nothing was posted.');
  else
    sentences.push(
      entries.length > 0 ? `Posted ${counted(entries.length, 'entry', 'entries')}.` : 'Nothing was posted.',
    );

  // Of a blocked ledger we cannot say that nothing is due.
  if (entries.length === 0 && blocked === 0) sentences.push('Nothing is due.');
  if (entries.length > 0 && mode === 'proof')
    sentences.push(`${counted(entries.length, 'entry is', 'entries are')} due.`);
  if (blocked > 0) sentences.push(`Blocking exceptions keep ${counted(blocked, 'ledger')} out.`);
  return sentences.join(' ');
}

export const counterpartOf = ({ check }: Pick<BreakView, 'check'>) =>
  check.startsWith('gl-') ? 'G/L' : 'Pershing';

export function reconciliationTitle({ gl }: Reconciliation): string {
  return gl ? 'Reconciliation to Pershing and the G/L' : 'Reconciliation to Pershing';
}

export function reconciliationOutcome({ checked, breaks, tolerance, gl }: Reconciliation): string {
  if (checked === 0 && breaks.length === 0) return 'There was nothing to compare.';
  const found = breaks.length === 0 ? 'No breaks' : counted(breaks.length, 'break');
  const tied = gl
    ? ` The G/L has ${grouped(gl.agreed)} of ${counted(gl.entries, 'entry', 'entries')} exactly as posted.`
    : '';
  return `${found} in ${counted(checked, 'comparison')}, with a tolerance of ${grouped(tolerance)}.${tied}`;
}

/** Such as `2025-02-03 09:30 UTC`. */
export const timeOf = (moment: string): string => `${moment.slice(0, 10)} ${moment.slice(11, 16)} UTC`;
