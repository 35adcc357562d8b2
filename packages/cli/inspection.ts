import type { Inspection } from '../sources/input/index.js';
import { printable } from '../views/report/index.js';
import { figure, fixed, paragraph, table, text } from '../views/report/terminal.js';
import { counted } from './output.js';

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

const sourceName = (file: string) =>
  /[a-z][a-z-]*[a-z]/i.exec(file.replace(/^.*\/|\.\w+$/g, ''))?.[0].toLowerCase() ?? 'export';
