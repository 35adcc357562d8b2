/** Exceptions, questions and breaks. */
import {
  type CandidateView,
  type ExceptionView,
  type Reconciliation,
  blockingFirst,
} from '../../../books/queries/index.js';
import { Money } from '../../../domain/money/index.js';
import { counterpartOf, exceptionCount, reconciliationOutcome, reconciliationTitle } from '../wording.js';
import { type Column, NOTE, type Table, WORKBOOK, column, tableOf, textOf } from './table.js';

export type Question = ExceptionView & { readonly id: string };

export const isQuestion = (exception: ExceptionView): exception is Question => exception.id !== null;

const ledgerOf = ({ account, currency }: ExceptionView) =>
  account === null && currency === null ? null : { account: account ?? '', currency: currency ?? '' };

const moneyOf = (text: string | null | undefined) => (text ? Money.parse(text) : null);

export function exceptionsTable(exceptions: readonly ExceptionView[]): Table {
  const columns = {
    kind: column.label('Kind'),
    ledger: column.ledger('Ledger'),
    code: column.text('Code', WORKBOOK),
    source: column.source('Source', WORKBOOK),
    id: column.text('Question', WORKBOOK),
    message: column.text('Cause'),
  };
  return tableOf({ title: 'Exceptions', about: exceptionCount(exceptions) }, columns, () =>
    blockingFirst(exceptions).map((exception) => ({
      ...exception,
      ledger: ledgerOf(exception),
      ...(exception.blocking ? { kind: 'BLOCKING', look: 'alert' as const } : { kind: 'Notice' }),
    })),
  );
}

const CANDIDATE = {
  source: column.source('Source'),
  date: column.date('Date'),
  document: column.text('Document'),
  description: column.text('Description'),
  amount: column.figure('Amount'),
  currency: column.label('In'),
  baseAmount: column.figure('Base amount'),
  choice: column.label('Picked by'),
};

const candidateRow = (candidate: CandidateView) => ({
  ...candidate,
  amount: moneyOf(candidate.amount),
  baseAmount: moneyOf(candidate.baseAmount),
});

const SIDE_BY_SIDE = 3;

/** A column for each record, or a row for each where they are too many for that. */
export function candidatesTable({ candidates }: ExceptionView): Table {
  const rows = candidates.map(candidateRow);
  if (rows.length > SIDE_BY_SIDE) return tableOf({ title: '' }, CANDIDATE, () => rows);
  const columns: Record<string, Column> = { field: column.label('') };
  for (const [index, { source }] of rows.entries()) columns[`record ${index}`] = column.text(textOf(source));
  const fields = (Object.keys(CANDIDATE) as (keyof typeof CANDIDATE)[]).filter(
    (key) => key !== 'source' && key !== 'currency' && rows.some((row) => row[key] !== null),
  );
  return tableOf({ title: '' }, columns, () =>
    fields.map((key) => {
      const cells = rows.map((row) => (key === 'amount' ? `${row.currency} ` : '') + textOf(row[key]));
      return {
        field: CANDIDATE[key].title,
        ...Object.fromEntries(cells.map((cell, index) => [`record ${index}`, cell])),
      };
    }),
  );
}

const shellWord = (word: string) =>
  /^[\w.:/=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

export function answersTo({ id, choices, effects }: Question) {
  return choices.map((choice) => ({
    choice,
    effect: effects[choice] ?? '',
    command: `lotstream resolve ${shellWord(id)} --as ${shellWord(choice)} --reason TEXT`,
  }));
}

const QUESTION = { id: column.text('Question', WORKBOOK), ledger: column.ledger('Ledger', WORKBOOK) };

export function choicesTable(questions: readonly Question[]): Table {
  const own = {
    choice: column.label('Choice'),
    effect: column.text('Effect'),
    command: column.text('Command'),
  };
  return tableOf({ title: 'Choices' }, { ...QUESTION, ...own }, () =>
    questions.flatMap((question) =>
      answersTo(question).map((answer) => ({ ...answer, id: question.id, ledger: ledgerOf(question) })),
    ),
  );
}

export function allCandidatesTable(questions: readonly Question[]): Table {
  return tableOf({ title: 'Candidates' }, { ...QUESTION, ...CANDIDATE }, () =>
    questions.flatMap((question) =>
      question.candidates.map((each) => ({
        ...candidateRow(each),
        id: question.id,
        ledger: ledgerOf(question),
      })),
    ),
  );
}

export function breaksTable(reconciliation: Reconciliation): Table {
  const columns = {
    check: column.label('Check', WORKBOOK),
    date: column.date('Date'),
    account: column.label('Account'),
    subject: column.text('Subject'),
    message: column.text('Message', NOTE),
    ours: column.figure('Ours'),
    ourSource: column.text('Our source', NOTE),
    theirs: column.figure(
      reconciliation.breaks.some((found) => counterpartOf(found) === 'G/L') ? 'Theirs' : 'Pershing',
    ),
    theirSource: column.text('Their source', NOTE),
    difference: column.figure('Difference'),
  };
  const heading = {
    title: reconciliationTitle(reconciliation),
    about: reconciliationOutcome(reconciliation),
  };
  return tableOf(heading, columns, (medium) => [
    ...reconciliation.breaks.map(({ ours, theirs, difference, message, ...found }) => ({
      ...found,
      message: medium === 'workbook' || !ours || counterpartOf(found) === 'G/L' ? message : null,
      ours: moneyOf(ours?.value),
      ourSource: ours?.source,
      theirs: moneyOf(theirs?.value),
      theirSource: theirs?.source,
      difference: moneyOf(difference),
    })),
    ...reconciliation.notices.map((message) => ({ check: 'not compared', subject: 'Not compared', message })),
  ]);
}
