import { SaxesParser } from 'saxes';
import type { Findings } from '../findings.js';
import { LONGEST_PASSAGE, type Passage, type StatementText } from '../statement.js';
import { localName } from './element.js';

const DEEPEST = 64;

const NOT_STATEMENTS: Readonly<Record<string, string>> = {
  BkToCstmrAcctRpt: 'this is a camt.052 intraday report, whose entries may still change',
  BkToCstmrDbtCdtNtfctn: 'this is a camt.054 notification, which repeats entries of a statement',
  BkToCstmrStmtV01: 'this is a camt.053.001.01, which is laid out otherwise than later versions',
};

/** Cuts out each `Stmt` and its `Ntry` elements, in whatever envelope the document comes. */
export function splitCamt(content: string, findings: Findings): StatementText[] {
  // XML allows nothing before its declaration, but files that people have saved have blank lines there.
  const text = content.trim();
  const linesBefore = content.slice(0, content.indexOf('<')).split('\n').length - 1;
  const parser = new SaxesParser();
  const here = () => parser.line + linesBefore;
  const statements: StatementText[] = [];
  const open: { name: string; line: number; start: number }[] = [];
  let entries: Passage[] = [];
  /** The text of the open statement between its entries, up to `headEnd`. */
  let [head, headEnd] = ['', 0];
  const endsWith = (...names: string[]) =>
    names.every((name, at) => open.at(at - names.length)?.name === name);

  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: /, '').replace(/\.$/, '');
    throw findings.error(here(), `this is not well-formed XML, and may be cut short (${cause.slice(0, 80)})`);
  });
  parser.on('doctype', () => {
    throw findings.error(here(), 'a statement has no DOCTYPE, and a file that has one is not read');
  });
  parser.on('opentag', (tag) => {
    const name = localName(tag.name);
    if (Object.hasOwn(NOT_STATEMENTS, name))
      throw findings.error(
        here(),
        `${NOT_STATEMENTS[name] ?? ''}; ask the bank for camt.053.001.02 or later`,
      );
    const start = text.lastIndexOf('<', parser.position - 1);
    if (open.push({ name, line: here(), start }) > DEEPEST)
      throw findings.error(here(), `elements are nested more than ${DEEPEST} deep`);
    if (endsWith('BkToCstmrStmt', 'Stmt')) [entries, head, headEnd] = [[], '', start];
  });
  parser.on('closetag', () => {
    const { line = 0, start = 0 } = open.at(-1) ?? {};
    if (endsWith('BkToCstmrStmt', 'Stmt', 'Ntry')) {
      entries.push({ line, raw: withinLimit(text.slice(start, parser.position)) });
      head += text.slice(headEnd, start).trimEnd();
      headEnd = parser.position;
    } else if (endsWith('BkToCstmrStmt', 'Stmt')) {
      statements.push({ head: { line, raw: head + text.slice(headEnd, parser.position) }, entries });
    }
    open.pop();
  });
  parser.write(text).close();
  return statements;
}

/** One entry can list a payroll of thousands of payments. They decide nothing, so they are left out of a long one. */
function withinLimit(entry: string): string {
  if (entry.length <= LONGEST_PASSAGE) return entry;
  const start = entry.search(/<(\w+:)?NtryDtls[\s>]/);
  const end = entry.lastIndexOf('NtryDtls>') + 'NtryDtls>'.length;
  return start < 0
    ? entry
    : `${entry.slice(0, start)}<!-- NtryDtls left out for its length -->${entry.slice(end)}`;
}
