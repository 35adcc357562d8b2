import { expect, test } from 'vitest';
import { readAll } from '../../../test/support/tables.js';
import { endOf, fromLedgerRow } from './movements.js';

const HEADER = 'account,currency,date,document,amount,base_amount,rate,description';
const ORIGIN = { fileId: 'f', base: { code: 'USD', places: 2 } };

async function movementOf(cells) {
  const { rows } = await readAll(`${HEADER}\nA,EUR,2025-01-02,${cells}\n`);
  return fromLedgerRow(rows[0], ORIGIN);
}

test.each(['NONREF', 'NOTPROVIDED', 'Not provided', 'n/a', '-', '0', '000000'])(
  '%s is no document',
  async (text) => {
    const { identity } = await movementOf(',1,1,,Rent May');
    expect(await movementOf(`${text},1,1,,Rent\u00a0May`)).toMatchObject({ document: null, identity });
  },
);

test.each(['NONREF1', '0001', 'NA-7'])('%s is a document', async (text) => {
  expect(await movementOf(`${text},1,1,,`)).toMatchObject({ document: text, identity: null });
});

test('a base amount of zero gives way to a rate, and is passed on without one', async () => {
  expect((await movementOf('D,100,0.00,1.25,')).baseAmount).toBe(125_0000_0000n);
  expect((await movementOf('D,100,0.00,,')).baseAmount).toBe(0n);
  expect((await movementOf('D,100,110,1.25,')).baseAmount).toBe(110_0000_0000n);
});

test('the dialect keeps the dates of the rows, and what the user said of known ones', async () => {
  const rows = ['09', '02', '20', '11'].map((day) => `A,EUR,2025-01-${day},D,1,1,,\n`);
  const { table } = await readAll(`${HEADER}\n${rows.join('')}`, { overlap: 'replaces' });
  expect(endOf(JSON.parse(JSON.stringify(table.dialect())))).toEqual({
    isDescending: false,
    firstDate: '2025-01-02',
    lastDate: '2025-01-20',
    overlap: 'replaces',
  });
});
