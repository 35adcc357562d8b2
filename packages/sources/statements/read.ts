import type { IsoDate } from '../../domain/calendar/index.js';
import { InputError } from '../../domain/errors/index.js';
import { formatAmount } from '../../domain/money/index.js';
import { DEFAULT_LIMITS, type Source, describeSize } from '../input/index.js';
import { isEncoding } from '../tables/grid/code-page.js';
import { Text } from '../tables/grid/text.js';
import { bai2 } from './bai2/index.js';
import { camt } from './camt/index.js';
import { type Chain, chainsOf } from './chains.js';
import { Findings } from './findings.js';
import { mt940 } from './mt940/index.js';
import { startOf, statementFormOf } from './recognise.js';
import {
  type Format,
  LONGEST_PASSAGE,
  type Passage,
  type Statement,
  type StatementForm,
  type StatementSettings,
  type StatementText,
  gapOf,
  sumOf,
} from './statement.js';

const FORMATS: Record<StatementForm, Format> = { 'camt.053': camt, MT940: mt940, BAI2: bai2 };

export const isStatementForm = (form: string | null): form is StatementForm =>
  Object.hasOwn(FORMATS, form ?? '');

export function firstDateOf({ head }: Source): IsoDate | null {
  const form = statementFormOf(head);
  return form ? FORMATS[form].firstDate(startOf(head)) : null;
}

export interface StatementFile {
  readonly name: string;
  readonly form: StatementForm;
  readonly statements: readonly Statement[];
  readonly chains: readonly Chain[];
  readonly notices: readonly string[];
}

/** Reads a whole file, and holds each statement against its own balances. Throws an `InputError` that lists its faults. */
export async function readStatements(source: Source, settings: StatementSettings): Promise<StatementFile> {
  const form = statementFormOf(source.head);
  if (!form) throw new InputError({ file: source.name }, 'is not a camt.053, MT940 or BAI2 statement');
  const findings = new Findings(source.name);
  const text = await textOf(source, settings, findings);
  const statements: Statement[] = [];
  findings.attempt(() => {
    for (const part of FORMATS[form].split(text, findings)) {
      const statement = findings.attempt(() =>
        FORMATS[form].read(checkLength(part, findings), findings, settings),
      );
      if (!statement) continue;
      prove(statement, findings, settings);
      statements.push(statement);
    }
  });
  findings.throwFaults();
  if (statements.length === 0 && (form !== 'BAI2' || findings.notices.length > 0))
    throw new InputError(
      { file: source.name },
      form === 'BAI2' ? 'holds no account but in test groups' : 'holds no statement',
    );
  const numbered = withOwnLines(statements);
  const { chains, repeats } = chainsOf(numbered);
  for (const { line } of repeats)
    findings.notice('repeat', line, 'an earlier statement of the file has this entry too, so it counts once');
  return { name: source.name, form, statements: numbered, chains, notices: findings.notices };
}

/** Reads a statement again from the text that the log has kept of it. */
export function rereadStatement(
  form: StatementForm,
  text: StatementText,
  file: string,
  settings: StatementSettings,
): Statement {
  const findings = new Findings(file);
  const statement = FORMATS[form].read(text, findings, settings);
  prove(statement, findings, settings);
  findings.throwFaults();
  return statement;
}

async function textOf(source: Source, settings: StatementSettings, findings: Findings): Promise<string> {
  const { maxBytes = DEFAULT_LIMITS.statementBytes } = settings;
  const declared = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(
    source.head.toString('latin1', 0, 200),
  )?.[1];
  async function* bytes() {
    let size = 0;
    for await (const chunk of source.bytes()) {
      if ((size += chunk.length) > maxBytes) {
        const reason = `is larger than ${describeSize(maxBytes)}, the limit for a statement file (limits.statementBytes)`;
        throw new InputError({ file: source.name }, reason);
      }
      yield chunk;
    }
  }
  const text = new Text(
    { ...source, bytes },
    declared && isEncoding(declared) ? declared : settings.encoding,
  );
  let content = '';
  for await (const chunk of text.chunks()) content += chunk;
  if (text.encoding.by === 'default') {
    const notice = `it is not valid UTF-8, and was read as ${text.encoding.value}; if descriptions look wrong, give --encoding`;
    findings.notice('encoding', null, notice);
  }
  return content;
}

function checkLength(text: StatementText, findings: Findings): StatementText {
  const long = [text.head, ...text.entries].find(({ raw }) => raw.length > LONGEST_PASSAGE);
  if (long)
    throw findings.error(
      long.line,
      `the record that starts here is longer than the limit of ${LONGEST_PASSAGE} characters`,
    );
  return text;
}

function prove(statement: Statement, findings: Findings, { places }: StatementSettings): void {
  const { line, currency, opening, closing, statedSum, entries } = statement;
  const [sum, gap] = [sumOf(statement), gapOf(statement)];
  const show = (amount: bigint) => formatAmount(amount, places(currency) ?? 2);
  if (opening && closing && gap) {
    findings.fault(
      line,
      `the statement that starts here does not add up: it opens with ${show(opening.amount)} and its booked entries come to ` +
        `${show(sum)}, but it closes with ${show(closing.amount)}, a gap of ${show(gap)} ${currency}`,
    );
  }
  if (gap !== null || statedSum === sum) return;
  if (statedSum !== null) {
    const notice = `the statement's totals come to ${show(statedSum)} ${currency} but its entries to ${show(sum)}, so some may be missing`;
    findings.notice('totals', line, notice);
  } else if (entries.length > 0) {
    findings.notice(
      'unproved',
      line,
      'the statement lacks an opening or closing balance, so nothing proves it complete',
    );
  }
}

/** A record is known by its file and line. Where several share a line, as in XML without line breaks, each gets the next number. */
function withOwnLines(statements: readonly Statement[]): Statement[] {
  let last = 0;
  const numbered = <T extends Passage>(passage: T): T => {
    last = Math.max(passage.line, last + 1);
    return last === passage.line ? passage : { ...passage, line: last };
  };
  return statements.map((statement) => ({
    ...numbered(statement),
    entries: statement.entries.map(numbered),
  }));
}
