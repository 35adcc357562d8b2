/**
 * Posted entries against what an F0911 extract brings back. JD Edwards numbers its documents itself, so an entry's
 * id does not come back: a line is known by its account, date and amount, and by its remark where that is extracted.
 */
import type { IsoDate } from '../calendar/index.js';
import { type Amount, type BaseCurrency, formatAmount } from '../money/index.js';
import type { BreakView } from './result.js';

export interface GlLine {
  readonly glAccount: string;
  readonly date: IsoDate;
  /** Debit positive. */
  readonly amount: Amount;
  /** Names the ledger and the document. Null where the extract has no such column. */
  readonly remark: string | null;
}

export interface OurLine extends GlLine {
  readonly entryId: string;
  /** Of the ledger. */
  readonly account: string;
  /** Whether an extract should hold it. One that need not may still account for a row. */
  readonly isExpected: boolean;
}

export interface GlRow extends GlLine {
  readonly document: string;
  /** File and line. */
  readonly source: string;
  readonly isVoided: boolean;
  /** `certain` if it has one of our explanations, `likely` if only our document type. */
  readonly isOurs: 'certain' | 'likely' | 'no';
}

type Field = 'glAccount' | 'date' | 'amount' | 'remark';

const keyOf = (line: GlLine, fields: readonly Field[]) => fields.map((field) => line[field]).join('\n');

const EXACT: readonly Field[] = ['glAccount', 'date', 'amount'];

/** What a line that was changed in one respect still has in common with its row. */
const NEARLY: readonly (readonly Field[])[] = [
  ['glAccount', 'amount'],
  ['date', 'amount'],
  ['glAccount', 'date'],
];

/** Pairs each line with at most one row that agrees in `fields`, first those whose remark agrees too, and takes both out. */
function pair(
  lines: Set<OurLine>,
  rows: Set<GlRow>,
  fields: readonly Field[],
  isEligible: (row: GlRow) => boolean,
) {
  const pairs: [OurLine, GlRow][] = [];
  for (const keys of [[...fields, 'remark' as const], fields]) {
    const waiting = new Map<string, OurLine[]>();
    // They are taken from the end: the expected first, and the oldest of those.
    for (const line of [...lines].reverse().sort((a, b) => Number(a.isExpected) - Number(b.isExpected))) {
      if (!waiting.get(keyOf(line, keys))?.push(line)) waiting.set(keyOf(line, keys), [line]);
    }
    for (const row of rows) {
      const line = isEligible(row) ? waiting.get(keyOf(row, keys))?.pop() : undefined;
      if (!line) continue;
      lines.delete(line);
      rows.delete(row);
      pairs.push([line, row]);
    }
  }
  return pairs;
}

/** One break for each entry that is missing, doubled or changed, and for each row of ours that no entry explains. */
export function tieOutToGl(ours: readonly OurLine[], theirs: readonly GlRow[], { places }: BaseCurrency) {
  const lines = new Set(ours);
  const rows = new Set(theirs.filter(({ isVoided }) => !isVoided));
  const breaks = new Map<string, BreakView>();
  const format = (amount: Amount) => formatAmount(amount, places);
  const said = ({ glAccount, date, amount }: GlLine) => `${format(amount)} on ${glAccount}, dated ${date}`;
  const placeOf = ({ document, source }: GlRow) => `document ${document}, ${source}`;
  function note(check: BreakView['check'], line: OurLine, found: readonly GlRow[], message: string) {
    const value = found.reduce((sum, { amount }) => sum + amount, 0n);
    if (breaks.has(`${check} ${line.entryId}`)) return;
    breaks.set(`${check} ${line.entryId}`, {
      check,
      date: line.date,
      account: line.account,
      subject: `entry ${line.entryId}`,
      ours: { value: format(line.amount), source: `account ${line.glAccount}` },
      theirs: { value: format(value), source: found.map(({ source }) => source).join(', ') || 'no row' },
      difference: format(line.amount - value),
      message: `Entry ${line.entryId} ${message}.`,
    });
  }

  // A remark that names another of our lines tells two lines of the same amount apart.
  const remarks = new Set(ours.map((line) => keyOf(line, [...EXACT, 'remark'])));
  const isCopy = (row: GlRow) => remarks.has(keyOf(row, [...EXACT, 'remark']));
  const matched = [
    ...pair(lines, rows, [...EXACT, 'remark'], isCopy),
    ...pair(lines, rows, EXACT, (row) => row.isOurs !== 'no' && !isCopy(row)),
    ...pair(lines, rows, EXACT, (row) => !isCopy(row)),
  ];
  function findDoubled(fields: readonly Field[], isEligible: (row: GlRow) => boolean) {
    const firsts = new Map(matched.map((found) => [keyOf(found[0], fields), found]));
    for (const row of rows) {
      const [line, first] = (isEligible(row) ? firsts.get(keyOf(row, fields)) : undefined) ?? [];
      if (!line || !first) continue;
      rows.delete(row);
      note(
        'gl-doubled',
        line,
        [first, row],
        `is in the G/L more than once: as ${placeOf(first)}, and as ${placeOf(row)}`,
      );
    }
  }
  findDoubled([...EXACT, 'remark'], isCopy);
  findDoubled(EXACT, (row) => row.isOurs !== 'no');

  for (const line of lines) if (!line.isExpected) lines.delete(line);
  const voided = new Set(theirs.filter(({ isVoided }) => isVoided));
  for (const [line, row] of pair(lines, voided, EXACT, () => true)) {
    note('gl-missing', line, [], `is missing from the G/L: ${placeOf(row)}, has been voided`);
  }
  for (const fields of NEARLY) {
    for (const [line, row] of pair(lines, rows, fields, ({ isOurs }) => isOurs !== 'no')) {
      note(
        'gl-changed',
        line,
        [row],
        `has been changed in the G/L: we posted ${said(line)}, and ${placeOf(row)}, has ${said(row)}`,
      );
    }
  }
  findDoubled(['glAccount', 'amount'], (row) => row.isOurs === 'certain');
  for (const line of lines) note('gl-missing', line, [], `is missing from the G/L: no row has ${said(line)}`);

  const unknown = new Map(
    [...rows]
      .reverse()
      .filter(({ isOurs }) => isOurs === 'certain')
      .map((row) => [`${row.date} ${row.document}`, row]),
  );
  const strays = [...unknown.values()].reverse().map((row): BreakView => ({
    check: 'gl-unknown',
    date: row.date,
    account: row.glAccount,
    subject: `document ${row.document}`,
    ours: { value: format(0n), source: 'no entry' },
    theirs: { value: format(row.amount), source: row.source },
    difference: format(-row.amount),
    message: `The G/L's ${placeOf(row)}, reads like an entry of ours, but we posted none with ${said(row)}.`,
  }));

  const expected = new Set(ours.filter(({ isExpected }) => isExpected).map(({ entryId }) => entryId));
  const broken = new Set([...breaks.values()].map(({ subject }) => subject));
  const agreed = [...expected].filter((id) => !broken.has(`entry ${id}`)).length;
  const all = [...breaks.values(), ...strays].sort((a, b) =>
    a.date < b.date ? -1 : Number(a.date > b.date),
  );
  return { entries: expected.size, agreed, breaks: all };
}
