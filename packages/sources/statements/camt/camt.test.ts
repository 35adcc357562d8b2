import { expect, test } from 'vitest';
import {
  camt,
  camtBalance,
  camtEntry,
  linesIn,
  movementsIn,
  readText,
  refusalOf,
} from '../../../../test/support/statements.js';
import { formatAmount } from '../../../domain/money/index.js';

const ENTRY = ['2025-01-10', '-90.00', 'R1'];
const statement = (...entries) => ({
  opening: ['2025-01-01', '100.00'],
  closing: ['2025-01-31', '10.00'],
  entries,
});
const PLAIN = camt(statement(ENTRY));
const PLAIN_LINES = ['2025-01-01 100.00 opening', '2025-01-10 -90.00 R1', '2025-01-31 10.00 closing'];
const amount = (name, currency, size, rate) =>
  `<${name}><Amt Ccy="${currency}">${size}</Amt>${rate ? `<CcyXchg><XchgRate>${rate}</XchgRate></CcyXchg>` : ''}</${name}>`;
const details = (...amounts) => `<AmtDtls>${amounts.join('')}</AmtDtls>`;
const payments = (...each) => `<NtryDtls>${each.map((one) => `<TxDtls>${one}</TxDtls>`).join('')}</NtryDtls>`;

test.for([
  ['a status as a code', PLAIN.replace('<Sts>BOOK', '<Sts>\n<Cd>BOOK</Cd>')],
  ['PRCD for its opening balance', PLAIN.replace('OPBD', 'PRCD')],
  ['PRCD beside OPBD', camt({ ...statement(ENTRY), more: camtBalance('PRCD', ['2024-12-31', '7.00']) })],
  ['interim balances, as a middle page has', PLAIN.replace('OPBD', 'ITBD').replace('CLBD', 'ITBD')],
  [
    'a booking time late in the day',
    PLAIN.replace('<Dt>2025-01-10</Dt>', '<DtTm>2025-01-10T23:30:00.5-05:00</DtTm>'),
  ],
  ['only a value date', PLAIN.replaceAll('BookgDt', 'ValDt')],
  ['a prefix', PLAIN.replace(/<(\/?)(?=[A-Z])/g, '<$1ns2:').replace('xmlns', 'xmlns:ns2')],
  ['an envelope', PLAIN.replace('<Document', '<Envelope><AppHdr/><Document').concat('</Envelope>')],
  ['a reversal', camt(statement(camtEntry(ENTRY, '<RvslInd>true</RvslInd>')))],
  ['details of another amount', camt(statement(camtEntry(ENTRY, payments('<Amt Ccy="EUR">5</Amt>'))))],
  [
    'a pending entry',
    camt(
      statement(
        ENTRY,
        camtEntry(ENTRY)
          .replace('BOOK', 'PDNG')
          .replace(/<BookgDt>.*<\/BookgDt>/, ''),
      ),
    ),
  ],
  [
    'a payroll too long for an event',
    camt(statement(camtEntry(ENTRY, payments(...Array(4000).fill('<Amt>1</Amt>'))))),
  ],
])('it reads a statement with %s', async ([, text]) => {
  expect(await linesIn(text)).toEqual(PLAIN_LINES);
});

test('records on one line are told apart, and keep their own text', async () => {
  const entries = [camtEntry(['2025-01-10', '-40.00']), camtEntry(['2025-01-11', '-50.00'])];
  const [read] = (await readText(camt(statement(...entries)).replaceAll('\n', ''))).statements;
  expect([read.line, ...read.entries.map(({ line, raw }) => [line, raw])]).toEqual([
    1,
    [2, entries[0]],
    [3, entries[1]],
  ]);
});

test('the declared code page is heeded', async () => {
  const text = camt(statement(camtEntry(ENTRY, '<AddtlNtryInf>Op\xb3ata &amp; VAT</AddtlNtryInf>')));
  const [, entry] = await movementsIn(Buffer.from(text.replace('UTF-8', 'ISO-8859-2'), 'latin1'));
  expect(entry.description).toBe('Opłata & VAT');
});

test.for([
  ['its own amount in dollars', details(amount('InstdAmt', 'USD', '99.00')), '-99.00'],
  [
    "its one payment's",
    payments(details(amount('InstdAmt', 'USD', '99.00'), amount('TxAmt', 'EUR', '90.00', '1.1'))),
    '-99.00',
  ],
  ['a rate that points the other way', details(amount('InstdAmt', 'USD', '99.00', '0.909091')), '-99.00'],
  [
    'charges beside what was exchanged',
    details(amount('InstdAmt', 'USD', '88.00'), amount('CntrValAmt', 'EUR', '80.00', '1.1')),
    '-99.00',
  ],
  ['charges, and nothing to tell them by', `${details(amount('InstdAmt', 'USD', '88.00'))}<Chrgs/>`, null],
  ['a rate that fits neither way', details(amount('InstdAmt', 'USD', '50.00', '1.1')), null],
  ['a batch', payments(details(amount('InstdAmt', 'USD', '44.00')), ''), null],
  ['a third currency', details(amount('InstdAmt', 'GBP', '75.00')), null],
])('the base amount of an entry with %s', async ([, more, expected]) => {
  const [, { baseAmount }] = await movementsIn(camt(statement(camtEntry(ENTRY, more))));
  expect(baseAmount && formatAmount(baseAmount, 2)).toBe(expected);
});

test('without an opening balance, the totals must prove the entries before one is worked out', async () => {
  const totalled = (sum) =>
    camt({
      ...statement(ENTRY),
      opening: null,
      more: `<TxsSummry><TtlDbtNtries><Sum>${sum}</Sum></TtlDbtNtries></TxsSummry>`,
    });
  expect(await linesIn(totalled('90'))).toEqual(['2025-01-10 100.00 opening', ...PLAIN_LINES.slice(1)]);
  expect(await linesIn(totalled('95'))).toEqual(PLAIN_LINES.slice(1));
  expect((await readText(totalled('95'))).notices).toEqual([expect.stringContaining('some may be missing')]);
});

test.for([
  [PLAIN.replaceAll('BkToCstmrStmt', 'BkToCstmrAcctRpt'), 'this is a camt.052'],
  [PLAIN.replaceAll('BkToCstmrStmt', 'BkToCstmrDbtCdtNtfctn'), 'this is a camt.054'],
  [
    PLAIN.replace('<Document', '<!DOCTYPE d [<!ENTITY a "b">]><Document'),
    'line 2: a statement has no DOCTYPE',
  ],
  [PLAIN.replace(/<\/Stmt>.*/s, ''), 'not well-formed XML, and may be cut short'],
  [PLAIN.replace('90.00', '90,00'), 'line 5 (Ntry/Amt): expected an amount such as 1234.56, found "90,00"'],
  [PLAIN.replace('"EUR">90', '"USD">90'), 'line 5 (Ntry/Amt): the entry is in "USD", and the account in EUR'],
  [PLAIN.replace('DBIT', 'DEBIT'), 'line 5 (Ntry/CdtDbtInd): expected CRDT or DBIT'],
  [PLAIN.replace('2025-01-10', '10.01.2025'), 'line 5 (Ntry/BookgDt): expected a date'],
  [camt(statement(camtEntry(ENTRY, '<a>'.repeat(70)))), 'nested more than 64 deep'],
  [
    camt(statement(camtEntry(ENTRY, `<a>${'x'.repeat(100_000)}</a>`))),
    'longer than the limit of 100000 characters',
  ],
  [camt(), 'holds no statement'],
])('refusal %#', async ([text, cause]) => {
  expect(await refusalOf(text)).toContain(cause);
});
