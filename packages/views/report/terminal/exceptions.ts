import type { ExceptionView } from '../../../books/queries/index.js';
import { printable } from '../printable.js';
import { type Question, answersTo, candidatesTable, isQuestion } from '../tables/exceptions.js';
import { exceptionCount, ledgerName } from '../wording.js';
import { type Look, line, more, paragraph } from './lines.js';
import { fixed, rowsText, table, text } from './table.js';

/** Blocking exceptions, then notices, at most `limit` of each. */
export function* exceptionsText(
  exceptions: readonly ExceptionView[],
  look: Look = {},
  limit = Infinity,
): Iterable<string> {
  if (exceptions.length === 0) return;
  yield `\n${paragraph(`Exceptions: ${exceptionCount(exceptions)}`, look, 'bold')}`;
  const inset = { ...look, indent: 2 };
  for (const blocking of [true, false]) {
    const all = exceptions.filter((exception) => exception.blocking === blocking);
    const shown = all.slice(0, limit);
    const [label, style] = blocking ? (['BLOCKING', 'red'] as const) : (['Notice', undefined] as const);
    const plain = shown.filter((each) => !isQuestion(each));
    const rows = plain.map((each) => ({ cells: [label, ledgerName(each), each.message], style }));
    yield* table([fixed(''), text(''), text('')], rows, inset);
    for (const question of shown.filter(isQuestion)) {
      yield `\n${paragraph(`${label}  ${ledgerName(question)}  question ${question.id}`, inset, style)}`;
      yield* questionText(question, look);
    }
    if (all.length > limit) yield paragraph(more(all.length - limit), inset);
  }
}

function* questionText(question: Question, look: Look): Iterable<string> {
  const [inset, deeper] = [
    { ...look, indent: 4 },
    { ...look, indent: 6 },
  ];
  yield paragraph(question.message, inset);
  yield* rowsText(candidatesTable(question), deeper);
  for (const { command, effect } of answersTo(question)) {
    // A command is never wrapped, so that it can be copied.
    yield line(printable(command), inset, 'bold');
    if (effect) yield paragraph(effect, deeper);
  }
}
