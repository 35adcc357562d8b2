import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lotstream, wordsOf, workIn } from '../support/control-cases.js';
import { FINAL, firm } from '../support/embedded.js';
import { codesOf, entriesOf, fiveRows, lotsOf } from '../support/little-ledgers.js';
import { gactMessage, ledgerCsv, nightlyGact } from '../support/records.js';
import { scratch } from '../support/scratch.js';

const OTHER = { account: '7AB000002' };
const IN = ['2025-01-02', 'IN', '1000.00', '1100.00'];
const [P1, P2] = [
  ['2025-01-15', 'P1', '-400.00', '-480.00'],
  ['2025-01-20', 'P2', '-100.00', '-120.00'],
];

test('a question blocks only its ledger, and its answer can be changed, is audited and holds through a replay', async () => {
  const dir = scratch();
  workIn(dir);
  const run = (line) => lotstream(...wordsOf(line));
  const json = async (line) => JSON.parse((await run(`${line} --json`)).stdout);
  writeFileSync('first.csv', ledgerCsv([IN, P1, P2, [...IN, OTHER], [...P1, OTHER]]));
  writeFileSync('second.csv', ledgerCsv([IN, P2, ['2025-01-21', 'P3', '-1.00', '-1.20']]));
  await run('ingest first.csv');
  expect((await run('ingest second.csv')).stdout).toContain(
    'second.csv: 1 new row, 2 repeats, 0 corrections',
  );

  const blocked = await run('run --final --gains-account G --losses-account L --json');
  const {
    entries,
    exceptions: [question],
  } = JSON.parse(blocked.stdout);
  expect([blocked.code, entries.map(({ account }) => account)]).toEqual([3, ['7AB000002']]);
  expect(question).toMatchObject({
    code: 'missing-from-export',
    message:
      'first.csv line 3: P1 of 2025-01-15 (EUR -400.00) is missing from a later export of the same dates, second.csv.',
    choices: ['void', 'keep'],
    candidates: [{ source: { file: 'first.csv', line: 3 }, amount: '-400.00' }],
  });
  expect((await run('run')).stdout).toContain(`lotstream resolve ${question.id} --as void`);
  expect((await json('status --file first.csv')).records[0]).toMatchObject({
    read: 3,
    counted: 2,
    inQuestion: 1,
  });
  for (const wrong of [
    `${question.id} --as void`,
    `${question.id} --as yes --reason x`,
    '000000000000 --as void --reason x',
    '--as void --reason x',
  ])
    expect((await run(`resolve ${wrong}`)).code, wrong).toBe(2);

  const balance = async () => (await json('run')).ledgers[0].balance;
  await run('resolve --file second.csv --as keep --reason "still open"');
  expect(await balance()).toBe('499.00');
  await run(`resolve ${question.id} --as void --reason "deleted after all"`);
  rmSync(join(dir, '.lotstream/stores'), { recursive: true });
  expect((await run('replay --from records')).stdout).toContain('Nothing differs');
  expect(await balance()).toBe('899.00');
  expect((await run('audit')).stdout).toMatch(/still open[^]*deleted after all/);
  expect((await json('status')).records).toMatchObject([
    { account: '7AB000001', read: 3, counted: 2, voided: 1 },
    { account: '7AB000002', read: 2, counted: 2 },
    { account: '7AB000001', read: 3, counted: 1, repeats: 2 },
  ]);
});

describe('a rate', () => {
  const rates = (...lines) =>
    `date,currency,rate\n${lines.map((line) => `2025-01-${line.replace(' ', ',EUR,')}\n`).join('')}`;
  async function codesFor(base, table) {
    const books = await firm();
    if (table) await books.drop(table);
    await books.drop(
      ledgerCsv([IN, ['2025-01-15', 'P', '-100.00', base], ['2025-01-16', 'Q', '-100.00', '-111.00']]),
    );
    return codesOf(await books.run());
  }

  test.for([
    ['-329.00', null, []],
    ['-330.00', null, ['off-market!']],
    ['-1.10', null, ['off-market!']],
    ['-90.91', null, ['off-market!']],
    ['-115.50', rates('15 1.10'), []],
    ['-116.00', rates('15 1.10'), ['far-from-table']],
    ['-90.91', rates('15 1.10'), ['off-market!']],
    ['0.00', null, ['no-rate!']],
    ['0.00', rates('15 1.10'), []],
    ['', rates('14 1.09', '15 110', '16 1.11'), ['off-market-table!']],
  ])('of 100.00 for %s with the table %j gives %j', async ([base, table, codes]) => {
    expect(await codesFor(base, table)).toEqual(codes);
  });

  test("that is off the market can be accepted or replaced by the table's, and the limits are settings", async () => {
    const books = await firm();
    await books.drop(rates('02 1.10'));
    await books.drop(ledgerCsv([['2025-01-02', 'IN', '100.00', '11000.00']]));
    books.configure({ offMarketFactor: '1000', offMarketPercent: '100000' });
    expect(codesOf(await books.run())).toEqual([]);
    books.configure({ offMarketFactor: '3' });
    expect(codesOf(await books.run())).toEqual(['off-market!']);
    await books.answer('off-market', 'use-table');
    expect(lotsOf(await books.run())).toEqual(['IN 100.00 for 110.00']);
  });

  test('of a table that is in question blocks a revaluation until it is accepted', async () => {
    const books = await firm();
    await books.drop(ledgerCsv([IN]));
    await books.drop(rates('31 110'));
    const revalue = () => books.run({ kind: 'unrealized', cutOff: '2025-01-31' });
    expect(codesOf(await revalue())).toEqual(['off-market-table!']);
    await books.answer('off-market-table', 'accept');
    expect((await revalue()).ledgers[0].unrealized).toBe('108900.00');
  });

  test('is passed over where the amount is too small to tell, and may round to zero there', async () => {
    const books = await firm();
    const rupiah = { currency: 'IDR' };
    await books.drop(
      ledgerCsv([
        ['2025-01-02', 'IN', '16000000.00', '1000.00', rupiah],
        ['2025-01-03', 'INT', '50.00', '0.00', rupiah],
        ['2025-01-04', 'INT', '81.00', '0.02', rupiah],
      ]),
    );
    const report = await books.run();
    expect([report.ledgers[0].balance, codesOf(report)]).toEqual(['16000131.00', []]);
  });
});

describe('a start date', () => {
  test('keeps what has been posted, drops what has not, and can be taken away again', async () => {
    const books = await firm();
    await books.drop(fiveRows());
    await books.run({ ...FINAL, cutOff: '2025-01-15' });
    await books.refresh({ startDate: '2025-01-25' });
    const folded = await books.run(FINAL);
    expect([folded.entries, lotsOf(folded), codesOf(folded)]).toEqual([
      [],
      ['OPENING 400.00 for 426.00'],
      [],
    ]);
    await books.refresh();
    expect(entriesOf(await books.run(FINAL))).toEqual([
      '2025-01-20 Dr 7520 12.00, Cr 7AB000001 12.00',
      '2025-01-25 Dr 7AB000001 6.00, Cr 7510 6.00',
    ]);
  });

  test("counts the G/L's own differences, but neither ours a second time nor a revaluation", async () => {
    const extract = (...rows) =>
      `GLANI,GLDCT,GLDOC,GLKCO,GLJELN,GLDGJ,GLLT,GLCRCD,GLACR,GLAA,GLPOST\n${rows.map(([doc, day, ...rest]) => `CASH,JE,${doc},1,1,${day},AA,${rest},P\n`).join('')}`;
    const books = await firm();
    await books.drop(
      extract(
        [1, 123010, 'EUR', 300000, 300000],
        [2, 123200, 'EUR', -100000, -110000],
        [3, 123200, 'USD', 0, 10000],
        [4, 123365, 'USD', 0, 77700],
        [5, 124001, 'USD', 0, -77700],
      ),
    );
    await books.refresh({ startDate: '2023-12-31' });
    await books.drop(extract([6, 124200, 'EUR', -100000, -120000]));
    expect(entriesOf(await books.run(FINAL))).toEqual(['2024-07-18 Dr CASH 200.00, Cr 7510 200.00']);
    await books.drop(extract([7, 124200, 'USD', 0, 20000]));
    await books.refresh({ startDate: '2024-12-31' });
    const report = await books.run(FINAL);
    expect([report.entries, lotsOf(report)]).toEqual([[], ['OPENING 1000.00 for 1000.00']]);
  });
});

describe('a change in a closed period', () => {
  async function closed() {
    const books = await firm();
    const fileId = await books.drop(fiveRows());
    await books.run(FINAL);
    await books.client.close({ through: '2025-01-31', isForced: false }, { by: 'test' });
    return { books, fileId };
  }

  test('is a question that goes away when the change is undone', async () => {
    const { books } = await closed();
    await books.refresh({ method: 'lifo' });
    expect(codesOf(await books.run())).toEqual(['changes-closed-period!']);
    await books.refresh();
    expect(await books.run()).toMatchObject({ exceptions: [], entries: [] });
  });

  test('is posted on the first open day once that is answered, and late input is no such change', async () => {
    const { books } = await closed();
    const late = await books.drop(ledgerCsv([['2025-01-05', 'L', '400.00', '480.00']]));
    expect(codesOf(await books.run(FINAL))).toEqual([]);
    await books.retract(late);
    expect(codesOf(await books.run())).toEqual(['changes-closed-period!']);
    await books.answer('changes-closed-period', 'post');
    expect((await books.run(FINAL)).entries.map(({ glDate }) => glDate)).toEqual(Array(3).fill('2025-02-01'));
  });
});

describe('two feeds', () => {
  const entry = (day, reference) => ({
    date: `2025-01-${day}`,
    type: 'B',
    reference,
    amount: '100.00',
    usd: '110.000',
  });
  async function overlapping() {
    const books = await firm();
    await books.drop(nightlyGact('2025-01-10', [entry('09', 'A'), entry('10', 'B')]));
    await books.run(FINAL);
    await books.send(...[entry('10', 'B'), entry('13', 'C')].map(gactMessage));
    return books;
  }
  const outcome = async (books) => {
    const report = await books.run();
    return [report.ledgers[0].balance, ...codesOf(report)];
  };

  test('can be told apart by an answer, which holds where they overlap', async () => {
    const books = await overlapping();
    expect(await outcome(books)).toEqual(['300.00', 'two-feeds!']);
    await books.answer('two-feeds', 'gact-batch');
    expect(await outcome(books)).toEqual(['300.00']);
  });

  const trade = (day, type, amount, more) => ({
    ...{ date: '2025-01-15', tradeDate: '2025-01-13', reference: 'R1', type, amount, usd: `${amount}0` },
    ...{ at: `2025-01-${day} 090000`, ...more },
  });
  async function reportedTwice(...records) {
    const books = await firm();
    for (const record of records) await books.drop(nightlyGact(record.at.slice(0, 10), [record]));
    await books.send(...records.map(gactMessage));
    return books;
  }

  test.for(['gact', 'gact_batch'])(
    'count a trade that settles for other cash once, if %s is picked',
    async (feed) => {
      const books = await reportedTwice(trade('13', 'T', '100.00'), trade('15', 'S', '99.00'));
      books.configure({ feeds: { '*': feed } });
      expect(await outcome(books)).toEqual(['99.00', 'feed-left-out', 'corrected']);
    },
  );

  test('are a question in a ledger that has only a correction from each', async () => {
    const dollars = trade('13', 'T', '100.00', { settlementCurrency: 'USD' });
    const books = await reportedTwice(dollars, trade('14', 'T', '90.00', { correctionCode: '1' }));
    expect(await outcome(books)).toContain('two-feeds!');
  });

  test('can be merged, so that a cancel after the last nightly file still counts', async () => {
    const books = await reportedTwice(
      trade('13', 'T', '100.00'),
      trade('13', 'B', '7.00', { reference: 'R2' }),
    );
    await books.answer('two-feeds', 'merge');
    expect(await outcome(books)).toEqual(['107.00']);
    await books.send(gactMessage(trade('20', 'T', '100.00', { cancelCode: '1' })));
    expect(await outcome(books)).toEqual(['7.00']);
    books.configure({ feeds: { '*': 'gact' } });
    expect((await outcome(books))[0]).toBe('7.00');
  });

  test('can be picked by date, and a pick that would drop a posted movement is a question', async () => {
    const books = await overlapping();
    books.configure({ feeds: { '*': 'gact' } });
    const { exceptions } = await books.run();
    expect(exceptions[0]).toMatchObject({ code: 'pick-drops-posted', candidates: [{ document: 'A' }] });
    const ranges = [
      { feed: 'gact_batch', from: null, through: '2025-01-09' },
      { feed: 'gact', from: '2025-01-10', through: null },
    ];
    books.configure({ feeds: {}, feedRanges: { '*': ranges } });
    expect(await outcome(books)).toEqual(['300.00', 'feed-left-out']);
  });
});

test("a cancel without an original is a question in the feed's first month, and a notice later", async () => {
  const books = await firm();
  const entry = (date, reference, more) =>
    gactMessage({ date, type: 'B', reference, amount: '-300.00', usd: '-330.000', ...more });
  await books.drop(ledgerCsv([IN]));
  await books.send(
    entry('2025-01-03', 'W1'),
    entry('2025-01-06', 'DEC', { cancelCode: '1' }),
    entry('2025-03-03', 'X', { cancelCode: '1' }),
  );
  expect(codesOf(await books.run())).toEqual(['cancel-before-go-live!', 'cancel-without-original']);
  await books.answer('cancel-before-go-live', 'cash-out');
  expect((await books.run()).ledgers[0].balance).toBe('400.00');
});

test('a ledger starts overdrawn by the end of its first day, whatever the cut-off', async () => {
  const books = await firm();
  await books.drop(
    ledgerCsv([P1, ['2025-01-15', 'R1', '100.00', '110.00'], ['2025-01-16', 'R2', '900.00', '990.00']]),
  );
  const codesAt = async (cutOff) => codesOf(await books.run({ cutOff }));
  for (const cutOff of ['2025-01-15', '2025-01-31'])
    expect(await codesAt(cutOff)).toEqual(['starts-overdrawn']);
  await books.drop(ledgerCsv([IN]));
  for (const cutOff of ['2025-01-02', '2025-01-15']) expect(await codesAt(cutOff)).toEqual([]);
});

test('receipts go first within a day on request, also those that come late', async () => {
  const books = await firm();
  await books.refresh({ sameDay: 'receipts_first' });
  await books.drop(ledgerCsv([['2025-01-02', 'OUT', '-100.00', '-115.00']]));
  expect(codesOf(await books.run())).toEqual(['starts-overdrawn']);
  await books.drop(ledgerCsv([IN]));
  const report = await books.run();
  expect([report.ledgers[0].differences.map(({ document }) => document), codesOf(report)]).toEqual([
    ['OUT'],
    [],
  ]);
});
