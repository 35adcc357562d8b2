import { expect, test } from 'vitest';
import { brief, movements, readAll, refusal } from '../../../../test/support/tables.js';

const HEADER = 'GLKCO,GLDCT,GLDOC,GLJELN,GLEXTL,GLDGJ,GLANI,GLLT,GLCRCD,GLACR,GLAA,GLPOST,GLRE,GLR2,GLEXA';
const file = (...rows) => `${[HEADER, ...rows].join('\n')}\n`;
const row = (figures, date = '124366') => `00001,JE,1001,1, ,${date},1.1110,AA,${figures},P,,,`;

test('reads the actual ledger in foreign currencies, in minor units', async () => {
  const { table, rows } = await readAll(
    file(
      '00001,JE,1001,1, ,124366,1.1110,AA,EUR,100000,110050,P,R,H1,Wire',
      '00001,JE,1001,1, ,124366,1.1110,CA,EUR,0,100000,P,R,H1,Wire',
      '00001,JE,1002,2,AM,99001,1.1110,AA,JPY,-300,-200, ,V,,',
      '00001,JX,1003,1, ,125032,1.1110,AA,KWD,0,-5,P,,,',
      '00001,JE,1004,1, ,125032,1.1110,AA,KWD,1234,401,P,,,',
      '00001,JE,1005,1, ,125032,1.1000,AA, ,0,500,P,,,',
      'Total,,5015,,,,,,,200934,210746,,,,',
    ),
  );
  expect(table.format).toBe('f0911');
  expect(rows.map(brief)).toEqual([
    '1.1110 EUR 2024-12-31 1001 1000.00 1100.50',
    '1.1110 JPY 1999-01-01 1002 -300.00 -2.00',
    '1.1110 KWD 2025-02-01 1003 0.00 -0.05',
    '1.1110 KWD 2025-02-01 1004 1.234 4.01',
  ]);
  expect(rows.slice(0, 2)).toMatchObject([
    { rowId: 'JE/1001/1/1/', posted: true, voided: false, reference2: 'H1', description: 'Wire' },
    { rowId: 'JE/1002/1/2/AM', posted: false, voided: true, line: 4 },
  ]);
});

test('identity and amounts survive a spreadsheet', async () => {
  const resaved = '1,je,"1,001",1.0,,"124,366",1.1110,aa,eur,"100,000","110,000",p,,,';
  const { rows } = await readAll(file(row('EUR,100000,110000'), resaved), { decimalMark: '.' });
  expect(rows[1]).toEqual({ ...rows[0], line: 3, raw: resaved });
});

test('takes the void code and the places from the settings', async () => {
  const settings = { f0911: { voidCode: 'X' }, places: () => 4, basePlaces: 0 };
  const { rows } = await readAll(file(row('XAU,12345,7').replace(',P,,', ',P,X,')), settings);
  expect([brief(rows[0]), rows[0].voided]).toEqual(['1.1110 XAU 2024-12-31 1001 1.2345 7.00', true]);
});

test('amounts with a point are whole units once one has a fraction', async () => {
  expect(await movements(file(row('EUR,1000.00,1100.00'), row('JPY,300,2.05')))).toEqual([
    '1.1110 EUR 2024-12-31 1001 1000.00 1100.00',
    '1.1110 JPY 2024-12-31 1001 300.00 2.05',
  ]);
});

test.each([
  [row('EUR,1000.00,1100.00'), '(GLACR): "1000.00" could be minor units or whole ones'],
  [row('EUR,1000,1100.5'), 'differ in their use of a decimal point'],
  [row('EUR,1,1', '125366'), '(GLDGJ): expected a date as CYYDDD'],
  [row('EUR,1,1', '45300'), '(GLDGJ): expected a date as CYYDDD'],
  [row('XAU,1,1'), 'the decimal places of XAU are unknown'],
  [row(',1,1'), '(GLCRCD): is empty, though GLACR has a foreign amount'],
  [row('EUR,1,-1'), 'opposite sign'],
  [row('EUR,1,1').replace('AA', ''), '(GLLT): expected a ledger type'],
  [row('EUR,1,1').replace('1001', 'n/a'), '(GLDOC): expected a number'],
])('refuses %s', async (line, message) => expect(await refusal(file(line))).toContain(message));

test('refuses a company with another base currency', async () => {
  const of = (code) => `${HEADER},GLBCRC\n${row('EUR,100,110')},${code}\n`;
  expect(await movements(of('USD'), { baseCurrency: 'USD' })).toHaveLength(1);
  expect(await refusal(of('GBP'), { baseCurrency: 'USD' })).toContain(
    'line 2 (GLBCRC): this company keeps its books in "GBP"',
  );
});

test('names the columns that an export lacks', async () => {
  expect(await refusal(file().replace('GLLT,GLCRCD,', ''))).toBe(
    'f line 1: the F0911 export lacks GLLT, GLCRCD',
  );
});
