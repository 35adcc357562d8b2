import { ledgerCsv } from './records.js';

/** The worked example of docs/rules.md. */
export const FIVE_ROWS = [
  ['2025-01-02', 'D1', '1000.00', '1100.00'],
  ['2025-01-10', 'D2', '500.00', '560.00'],
  ['2025-01-15', 'D3', '-1200.00', '-1380.00'],
  ['2025-01-20', 'D4', '-500.00', '-540.00'],
  ['2025-01-25', 'D5', '600.00', '630.00'],
];

export const fiveRows = (more) => ledgerCsv(FIVE_ROWS.map((row) => [...row, more]));

export const differencesOf = ({ ledgers }) =>
  ledgers.flatMap((ledger) => ledger.differences.map((d) => `${d.date} ${d.document} ${d.difference}`));

export const lotsOf = ({ ledgers }) =>
  ledgers.flatMap((ledger) =>
    ledger.openLots.map((lot) => `${lot.document} ${lot.amount} for ${lot.baseAmount}`),
  );

export const codesOf = ({ exceptions }) =>
  exceptions.map(({ code, blocking }) => (blocking ? `${code}!` : code));

export const entriesOf = ({ entries }) =>
  entries.map(
    ({ glDate, lines }) =>
      `${glDate} ${lines.map((l) => (Number(l.debit) ? `Dr ${l.glAccount} ${l.debit}` : `Cr ${l.glAccount} ${l.credit}`)).join(', ')}`,
  );
