import type { BreakView, Reconciliation } from '../../../books/queries/index.js';
import { grouped } from '../figures.js';
import { counterpartOf, reconciliationOutcome, reconciliationTitle } from '../wording.js';
import { type Look, more, paragraph } from './lines.js';
import { figure, fixed, table, text } from './table.js';

/** What `reconcile` prints: each break with both figures and their sources. */
export function* reconciliationText(
  reconciliation: Reconciliation,
  look: Look = {},
  limit = Infinity,
): Iterable<string> {
  const { breaks, notices } = reconciliation;
  const inset = { ...look, indent: 2 };
  const deeper = { ...look, indent: 4 };
  yield paragraph(reconciliationTitle(reconciliation), look, 'bold');
  yield paragraph(reconciliationOutcome(reconciliation), inset);
  for (const found of breaks.slice(0, limit)) yield* breakText(found, look);
  if (breaks.length > limit) yield `\n${paragraph(more(breaks.length - limit), inset)}`;

  if (notices.length > 0) yield `\n${paragraph('Not compared', inset, 'yellow')}`;
  for (const notice of notices.slice(0, limit)) yield paragraph(notice, deeper);
  if (notices.length > limit) yield paragraph(more(notices.length - limit), deeper);
}

function* breakText(found: BreakView, look: Look): Iterable<string> {
  const { date, account, subject, ours, theirs, difference, message } = found;
  const title = [date, account, subject].filter((part) => part !== null).join('  ');
  const inset = { ...look, indent: 4 };
  yield `\n${paragraph(title, { ...look, indent: 2 }, 'red')}`;
  if (!ours || counterpartOf(found) === 'G/L') yield paragraph(message, inset);
  if (!ours || !theirs) return;
  const rows = [
    ['Ours', grouped(ours.value), ours.source],
    [counterpartOf(found), grouped(theirs.value), theirs.source],
    ...(difference === null ? [] : [['Difference', grouped(difference)]]),
  ];
  yield* table([fixed(''), figure(''), text('')], rows, inset);
}
