import type { Assumptions } from '../domain/movements/index.js';
import type { Inspection } from '../sources/input/index.js';
import { combineResults } from '../sources/pershing/assumptions/index.js';
import { counted, printable } from '../views/report/index.js';
import { figure, fixed, paragraph, table, text } from '../views/report/terminal.js';

const INSET = { indent: 2 };

/** What `inspect` prints of each file. The cause of a refusal goes to standard error. */
export function* inspectionLines(inspections: readonly Inspection[]): Iterable<string> {
  for (const [index, inspection] of inspections.entries()) {
    const { name, form, records, ledgers, evidence, notices, profile, refusal } = inspection;
    const facts = [form, refusal === null ? counted(records, 'record') : 'would be refused'];
    yield `${index > 0 ? '\n' : ''}${printable(name)}: ${facts.filter(Boolean).join(', ')}\n`;
    yield* table(
      [text(''), text('')],
      evidence.map(({ subject, finding }) => [subject, finding]),
      INSET,
    );
    if (ledgers.length > 0 && evidence.length > 0) yield '\n';
    yield* table(
      [fixed('Account'), fixed('Currency'), figure('Movements'), figure('Sum')],
      ledgers.map(({ account, currency, movements, sum }) => [account, currency, String(movements), sum]),
      INSET,
    );
    for (const notice of notices) yield paragraph(`Notice: ${notice}`, INSET);
    if (profile) {
      yield '\n  To read such files this way, add to the config:\n';
      yield `  ${printable(JSON.stringify({ sources: { [sourceName(name)]: profile } }).slice(1, -1))}\n`;
    }
  }
}

/** Our assumptions about Pershing's files, each with its verdict over all of them. */
export function* assumptionLines(
  inspections: readonly Inspection[],
  settings: Assumptions,
): Iterable<string> {
  const results = combineResults(
    inspections.flatMap(({ assumptions }) => assumptions),
    settings,
  );
  if (results.length === 0) return;
  yield "\nOur assumptions about Pershing's files\n";
  yield* table(
    [fixed('Verdict'), figure('For'), figure('Against'), fixed('Id'), text('Assumption')],
    results.map(({ verdict, agree, disagree, id, assumption }) => [
      verdict,
      String(agree),
      String(disagree),
      id,
      assumption,
    ]),
    INSET,
  );
  for (const verdict of ['contradicted', 'confirmed', 'not shown']) {
    const told = results.filter(
      (result) => result.verdict === verdict && (result.advice ?? result.disagree > 0),
    );
    if (told.length > 0)
      yield `\n${verdict === 'confirmed' ? 'Exceptions' : verdict === 'not shown' ? 'Not shown' : 'Contradicted'}\n`;
    const rows = told.map(({ id, advice }) => [
      id,
      [advice, firstAgainst(id, inspections)].filter(Boolean).join(' '),
    ]);
    yield* table([fixed(''), text('')], rows, INSET);
  }
}

function firstAgainst(id: string, inspections: readonly Inspection[]): string | undefined {
  for (const { name, assumptions } of inspections) {
    const lines = assumptions.find((result) => result.id === id)?.lines ?? [];
    if (lines.length > 0) return `See ${name} ${lines.length > 1 ? 'lines' : 'line'} ${lines.join(', ')}.`;
  }
  return undefined;
}

const sourceName = (file: string) =>
  /[a-z][a-z-]*[a-z]/i.exec(file.replace(/^.*\/|\.\w+$/g, ''))?.[0].toLowerCase() ?? 'export';
