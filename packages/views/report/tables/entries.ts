import { type BaseCurrency, Money } from '../../../domain/money/index.js';
import type { Entry } from '../../../streams/events/index.js';
import { unlessZero } from '../figures.js';
import { counted, glAccountOf } from '../wording.js';
import { FEW, NOTE, type Table, WORKBOOK, column, tableOf } from './table.js';

const sideColumns = ({ code }: BaseCurrency) => ({
  debit: column.figure(`Debit ${code}`),
  credit: column.figure(`Credit ${code}`),
});

type Sides = Record<'debit' | 'credit', bigint>;

const sidesOf = ({ debit, credit }: Sides, { places }: BaseCurrency) => ({
  debit: unlessZero(new Money(debit, places)),
  credit: unlessZero(new Money(credit, places)),
});

function add<Sum extends Sides>(to: Sum, { debit, credit }: Sides): Sum {
  return Object.assign(to, { debit: to.debit + debit, credit: to.credit + credit });
}

const UNDOCUMENTED = { realized: '-', unrealized: 'revaluation', reversal: 'reversal' };

function markOf({ isPriorPeriod, reverses }: Entry): string | null {
  const marks = [
    ...(isPriorPeriod ? ['prior period'] : []),
    ...(reverses === null ? [] : [`reverses ${reverses}`]),
  ];
  return marks.join(', ') || null;
}

/** A row for each line. */
export function entriesTable(title: string, entries: readonly Entry[], base: BaseCurrency): Table {
  const columns = {
    entry: column.text('Entry', WORKBOOK),
    glDate: column.date('G/L date'),
    ledger: column.ledger('Ledger'),
    description: column.text('Description', NOTE),
    document: column.text('Document'),
    id: column.text('Entry', { ...NOTE, only: ['page'] }),
    mark: column.text('Mark', { isNote: true }),
    kind: column.label('Kind', WORKBOOK),
    run: column.label('Run', WORKBOOK),
    glAccount: column.text('G/L account'),
    role: column.label('Role', WORKBOOK),
    ...sideColumns(base),
  };
  return tableOf({ title, about: counted(entries.length, 'entry', 'entries') }, columns, function* (medium) {
    const total = { debit: 0n, credit: 0n };
    for (const entry of entries) {
      const { id, glDate, description, kind } = entry;
      const document = entry.document ?? (medium === 'workbook' ? null : UNDOCUMENTED[kind]);
      const names = {
        entry: id,
        id,
        glDate,
        ledger: entry,
        description,
        document,
        kind,
        mark: markOf(entry),
        run: entry.runId,
      };
      for (const [index, line] of entry.lines.entries()) {
        const cells = { glAccount: glAccountOf(line), role: line.role, ...sidesOf(line, base) };
        yield index === 0 || medium === 'workbook'
          ? { ...names, ...cells }
          : { ...cells, look: 'more' as const };
        add(total, line);
      }
    }
    yield { glAccount: 'Total', ...sidesOf(total, base), look: 'total' as const };
  });
}

/** What the entries do to each G/L account. In brief, many cash accounts are one row. */
export function accountsTable(
  entries: readonly Entry[],
  base: BaseCurrency,
  { inBrief = false } = {},
): Table {
  const columns = {
    glAccount: column.text('G/L account'),
    role: column.label('Role'),
    ...sideColumns(base),
    net: column.figure('Debit less credit'),
  };
  return tableOf({ title: 'By G/L account' }, columns, () => {
    const accounts = new Map<string, Sides & { glAccount: string; role: string }>();
    for (const { lines } of entries) {
      for (const line of lines) {
        const [glAccount, { role }] = [glAccountOf(line), line];
        const key = `${role} ${glAccount}`;
        accounts.set(key, add(accounts.get(key) ?? { glAccount, role, debit: 0n, credit: 0n }, line));
      }
    }
    const all = [...accounts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, account]) => account);
    const cash = all.filter(({ role }) => role === 'cash');
    const sumOf = (glAccount: string, parts: readonly Sides[]) => ({
      glAccount,
      ...parts.reduce(add, { debit: 0n, credit: 0n }),
    });
    const rows = [
      ...all.filter(({ role }) => role !== 'cash'),
      ...(inBrief && cash.length > FEW ? [sumOf(counted(cash.length, 'cash account'), cash)] : cash),
      ...(all.length > 0 ? [{ ...sumOf('Total', all), look: 'total' as const }] : []),
    ];
    return rows.map((row) => ({
      ...row,
      ...sidesOf(row, base),
      net: new Money(row.debit - row.credit, base.places),
    }));
  });
}
