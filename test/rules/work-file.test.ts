import { expect, test } from 'vitest';
import { DIFFERENCES } from '../../packages/streams/events/differences.js';
import { readAll } from '../../packages/streams/pipeline/index.js';
import { FINAL, firm } from '../support/embedded.js';
import { FIVE_ROWS, codesOf, differencesOf, fiveRows, lotsOf } from '../support/little-ledgers.js';
import { day } from '../support/model.js';
import { ledgerCsv } from '../support/records.js';

const OTHER = { account: '7AB000002' };

const revisions = async ({ pipeline }) =>
  (await readAll(pipeline.log, DIFFERENCES))
    .filter(({ type }) => type === 'difference')
    .map((e) => `${e.document} r${e.revision}`);

test('a late row revises only the differences that it changes', async () => {
  const books = await firm();
  await books.drop(fiveRows());
  await books.drop(ledgerCsv([['2025-01-22', 'L1', '-100.00', '-109.00']]));
  expect(differencesOf(await books.run()).at(-1)).toBe('2025-01-25 D5 10.00');
  expect(await revisions(books)).toEqual(['D3 r1', 'D4 r1', 'D5 r1', 'D5 r2']);
});

test('rows of one date keep their order, and a file whose dates only descend is read from the bottom up', async () => {
  const rows = [
    ['2025-01-02', 'A', '100.00', '110.00'],
    ['2025-01-02', 'B', '100.00', '120.00'],
    ['2025-01-03', 'C', '-100.00', '-115.00'],
  ];
  for (const file of [rows, rows.toReversed()]) {
    const books = await firm();
    await books.drop(ledgerCsv(file));
    expect(lotsOf(await books.run())).toEqual(['B 100.00 for 120.00']);
  }
});

test('a correction takes the place of the row it replaces, and the report says so', async () => {
  const books = await firm();
  await books.drop(
    ledgerCsv([
      ['2025-01-02', 'A', '100.00', '110.00'],
      ['2025-01-02', 'B', '100.00', '120.00'],
    ]),
    'first.csv',
  );
  await books.drop(ledgerCsv([['2025-01-02', 'A', '100.00', '111.00']]), 'second.csv');
  const report = await books.run();
  expect(lotsOf(report)).toEqual(['A 100.00 for 111.00', 'B 100.00 for 120.00']);
  expect(report.exceptions.map(({ message }) => message)).toEqual([
    'second.csv line 2: A of 2025-01-02 (EUR 100.00) replaces an earlier version, from first.csv line 2.',
  ]);
});

test('equal lines of one document are two movements, and a longer export that repeats them adds only what is new', async () => {
  const books = await firm();
  const line = ['2025-01-02', 'A', '100.00', '110.00'];
  await books.drop(ledgerCsv([line, line]));
  await books.drop(ledgerCsv([line, line, line, ['2025-01-03', 'A', '1.00', '1.10']]));
  const report = await books.run();
  expect([report.ledgers[0].balance, codesOf(report)]).toEqual(['301.00', []]);
});

test('without a document column, amount and description tell rows apart', async () => {
  const books = await firm();
  const head = 'account,currency,date,amount,rate,description\n';
  await books.drop(`${head}A,EUR,2025-01-02,10.05,1.1,fee\nA,EUR,2025-01-02,10.05,1.1,fee\n`);
  await books.drop(
    `${head}A,EUR,2025-01-02,10.05,1.1,fee\nA,EUR,2025-01-02,10.05,1.1,tax\nA,USD,2025-01-02,5.00,1,cash\n`,
  );
  expect((await books.run()).ledgers).toMatchObject([
    { currency: 'EUR', balance: '30.15', baseBalance: '33.18' },
  ]);
});

test('voided and held rows follow the options, which stay in force until a refresh resets them', async () => {
  const books = await firm();
  await books.drop(
    ledgerCsv([
      ['2025-01-02', 'A', '100.00', '110.00'],
      ['2025-01-03', 'V', '50.00', '60.00', { voided: 'Y' }],
      ['2025-01-04', 'V', '-50.00', '-60.00', { voided: 'Y' }],
      ['2025-01-05', 'H', '7.00', '8.00', { reference2: 'HOLD' }],
    ]),
  );
  const usual = ['A 100.00 for 110.00', 'H 7.00 for 8.00'];
  expect(lotsOf(await books.run())).toEqual(usual);
  await books.refresh({ includeVoided: true, excludeHeld: true });
  await books.run();
  expect(lotsOf(await books.run())).toEqual(['A 50.00 for 55.00', 'V 50.00 for 60.00']);
  await books.refresh();
  expect(lotsOf(await books.run())).toEqual(usual);
});

test('a refresh of one account leaves the others alone, and one of all accounts overrides it', async () => {
  const books = await firm({ partitions: 2 });
  await books.refresh({ ...OTHER, startDate: '2025-01-10' });
  await books.drop(fiveRows());
  await books.drop(fiveRows(OTHER));
  const gains = async () => (await books.run()).ledgers.map(({ gain }) => gain);
  expect(await gains()).toEqual(['62.00', '58.00']);
  await books.refresh();
  expect(await gains()).toEqual(['62.00', '62.00']);
});

test('a full rebuild emits nothing new and leaves posted entries alone', async () => {
  const books = await firm();
  await books.drop(fiveRows());
  const { entries } = await books.run(FINAL);
  await books.refresh({ fullRebuild: true });
  expect((await books.run(FINAL)).entries).toEqual([]);
  expect([await revisions(books), await books.journal()]).toEqual([['D3 r1', 'D4 r1', 'D5 r1'], entries]);
});

test('a base-only row joins the opening lot up to the start date, and is a notice after it', async () => {
  const books = await firm();
  await books.drop(
    ledgerCsv([FIVE_ROWS[0], ['2025-01-03', 'JX1', '0.00', '5.00'], ['2025-01-11', 'JX2', '0.00', '9.00']]),
  );
  await books.refresh({ startDate: '2025-01-10' });
  const report = await books.run();
  expect([lotsOf(report), codesOf(report)]).toEqual([['OPENING 1000.00 for 1105.00'], ['base-only']]);
});

test.for([
  ['-100.00', '-120.00', []],
  ['-99.00', '-120.00', ['OPENING 1.00 for -10.00']],
])('an opening lot of 100.00 for 110.00 and %s for %s is a notice', async ([amount, base, lots]) => {
  const books = await firm();
  await books.drop(
    ledgerCsv([
      ['2025-01-02', 'A', '100.00', '110.00'],
      ['2025-01-03', 'B', amount, base],
    ]),
  );
  await books.refresh({ startDate: '2025-01-10' });
  const report = await books.run();
  expect([lotsOf(report), codesOf(report)]).toEqual([lots, ['odd-opening-lot']]);
});

test('too many places, or a currency without any, block until the config gives them; nothing is rounded', async () => {
  const books = await firm();
  await books.drop(
    ledgerCsv([
      ['2025-01-02', 'A', '1.50', '0.01', { currency: 'JPY' }],
      ['2025-01-02', 'B', '2.5', '9.00', { currency: 'XAU' }],
    ]),
  );
  expect(codesOf(await books.run())).toEqual(['too-many-places!', 'unknown-currency!']);
  books.configure({ places: { JPY: 2, XAU: 4 } });
  const report = await books.run();
  expect([lotsOf(report), codesOf(report)]).toEqual([['A 1.50 for 0.01', 'B 2.5000 for 9.00'], []]);
});

test('a retraction brings back what the file had corrected, and the file can be ingested again', async () => {
  const books = await firm();
  await books.drop(fiveRows());
  const mistake = ledgerCsv([['2025-01-15', 'D3', '-1200.00', '-1500.00']]);
  await books.retract(await books.drop(mistake));
  expect(differencesOf(await books.run())[0]).toBe('2025-01-15 D3 56.00');
  await books.drop(mistake);
  expect(differencesOf(await books.run())[0]).toBe('2025-01-15 D3 176.00');
});

test('a movement that uses 1,200 lots names them all, over events of a bounded size', async () => {
  const books = await firm();
  const deposits = Array.from({ length: 1200 }, (_, i) => [day(0), `D${i}`, '1.00', '1.00']);
  await books.drop(ledgerCsv([...deposits, [day(1), 'OUT', '-1200.00', '-1300.00']]));
  expect((await books.run()).ledgers[0].differences[0].matches).toHaveLength(1200);
  const events = (await readAll(books.pipeline.log, DIFFERENCES)).filter((event) => event.matches);
  expect(events.map(({ type, matches }) => [type, matches.length])).toEqual([
    ['difference', 500],
    ['moreMatches', 500],
    ['moreMatches', 200],
  ]);
});
