import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listFiles } from '../../packages/books/queries/index.js';
import { DropFolder } from '../../services/ingestor/drop.js';
import { rederive } from '../../services/ingestor/rederive.js';
import { eventually, jsonLines, user } from '../support/cli.js';
import { figuresOf, firm } from '../support/embedded.js';
import { ledgerCsv } from '../support/records.js';
import { scratch } from '../support/scratch.js';
import { FIRST, RATES, SECOND, THIRD, statementsOn } from '../support/statements-on-both-logs.js';
import { IBAN, bai2, camt, camtEntry, mt940 } from '../support/statements.js';

statementsOn(() => []);

const OFF = mt940({ ...FIRST, closing: ['2025-01-10', '1400.00'] });

async function firmWith(...files) {
  const books = await firm({ partitions: 2 });
  for (const file of [RATES, ...files]) await books.drop(file);
  return books;
}

const differencesOf = async (books) => figuresOf((await books.run()).ledgers[0]).differences;
const questionsOf = async (books) =>
  (await books.run()).exceptions.filter(({ choices }) => choices.length > 0);

test('inspect and decode read a statement without a log, and a refusal exits with 2', async () => {
  const me = user();
  const { code, stdout, stderr } = await me.attempt([
    'inspect',
    me.write('good.sta', mt940(FIRST, SECOND)),
    me.write('off.sta', OFF),
    '--json',
  ]);
  expect(JSON.parse(stdout)).toMatchObject([
    {
      name: 'good.sta',
      form: 'MT940',
      ledgers: [{ account: IBAN, currency: 'EUR', movements: 2, sum: '-700.00' }],
      refusal: null,
    },
    { name: 'off.sta', ledgers: [], refusal: expect.stringContaining('a gap of -100.00 EUR') },
  ]);
  expect([code, stderr]).toEqual([2, expect.stringContaining('off.sta line 1')]);
  expect(await me.ok('inspect', 'good.sta')).toMatch(/EUR +2 +-700.00/);
  expect(jsonLines(await me.ok('decode', 'good.sta'))[3]).toMatchObject({
    recordType: 'entry',
    line: 12,
    fields: { amount: '-1200.00' },
  });
  expect(readdirSync(me.dir)).toEqual(['good.sta', 'off.sta']);
});

test('a missing statement is a question until it comes', async () => {
  const books = await firmWith(mt940(FIRST), mt940(THIRD));
  expect(await questionsOf(books)).toMatchObject([
    { code: 'balance-differs', message: expect.stringContaining('-1200.00') },
  ]);
  await books.drop(mt940(SECOND));
  expect(await questionsOf(books)).toEqual([]);
  expect(await differencesOf(books)).toEqual([
    ['2025-01-20', '88.00'],
    ['2025-01-30', '-2.00'],
  ]);
});

test.for(['before', 'after'])(
  'an opening lot that comes %s the statement gives the opening balance its cost',
  async (when) => {
    const files = [
      ledgerCsv([['2025-01-02', 'OPEN', '1000.00', '990.00', { account: IBAN }]]),
      mt940(FIRST, SECOND),
    ];
    const books = await firmWith(...(when === 'before' ? files : files.reverse()));
    expect(await differencesOf(books)).toEqual([['2025-01-20', '98.00']]);
  },
);

test.for([
  ['1284.00', '76.00'],
  ['1500.00', '88.00'],
])("a bank's own base amount of %s counts only near the market", async ([dollars, difference]) => {
  const exchanged = camtEntry(
    SECOND.entries[0],
    `<AmtDtls><InstdAmt><Amt Ccy="USD">${dollars}</Amt></InstdAmt></AmtDtls>`,
  );
  const books = await firmWith(camt(FIRST, { ...SECOND, entries: [exchanged] }));
  expect(await differencesOf(books)).toEqual([['2025-01-20', difference]]);
});

test.for([
  ['BAI2', (statement) => bai2(statement).replace('BANK,1,', 'BANK,3,')],
  ['MT940', mt940],
])('a corrected statement replaces its own days in %s, also when all is derived again', async ([, write]) => {
  const settings = {};
  const books = await firm({ settings, partitions: 2 });
  for (const file of [RATES, mt940(FIRST), bai2(SECOND)]) await books.drop(file);
  const corrected = write({
    ...SECOND,
    entries: [['2025-01-20', '-1000.00', 'R3']],
    closing: ['2025-01-20', '500.00'],
  });
  settings.tables = { overlap: 'replaces' };
  await expect(books.drop(bai2(FIRST, THIRD))).rejects.toThrow('cover different dates or have gaps');
  await books.drop(corrected);
  expect(await differencesOf(books)).toEqual([['2025-01-20', '80.00']]);
  await rederive(books.pipeline, {});
  expect(await differencesOf(books)).toEqual([['2025-01-20', '80.00']]);
  expect(await questionsOf(books)).toEqual([]);
});

test('the drop folder takes statements by their dates, and quarantines one that does not add up', async () => {
  const [{ pipeline }, dir, stop] = [await firm(), scratch(), new AbortController()];
  const files = { 'a.bai': bai2(THIRD), 'b.xml': camt(SECOND), 'c.sta': mt940(FIRST), 'off.sta': OFF };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(dir, name), content);
  const watching = new DropFolder(pipeline, {}, { dir, settleMs: 40, signal: stop.signal }).watch();
  await eventually(() => Object.keys(files).some((name) => existsSync(join(dir, name)))).toBe(false);
  stop.abort();
  await watching;
  const accepted = [...(await listFiles(pipeline)).values()].filter(({ status }) => status === 'accepted');
  expect(accepted.map(({ name, author }) => `${name} by ${author.by}`)).toEqual(
    ['c.sta', 'b.xml', 'a.bai'].map((name) => `${name} by drop folder`),
  );
  expect(readdirSync(join(dir, 'quarantine'))).toEqual(['off.sta', 'off.sta.reason.txt']);
});
