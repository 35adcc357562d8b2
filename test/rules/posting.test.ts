import { expect, test } from 'vitest';
import { StaleProofError } from '../../packages/books/commands/client.js';
import { FINAL, firm } from '../support/embedded.js';
import { codesOf, entriesOf, fiveRows } from '../support/little-ledgers.js';
import { ledgerCsv } from '../support/records.js';

const now = () => new Date('2025-02-03T12:00:00');

async function withFiveRows(options) {
  const books = await firm({ now, ...options });
  await books.drop(fiveRows());
  return books;
}

test('a proof posts nothing, a final run posts exactly what it showed, and a second posts nothing', async () => {
  const books = await withFiveRows();
  const due = entriesOf(await books.run({ ...FINAL, mode: 'proof' }));
  expect(due).toEqual([
    '2025-01-15 Dr 7AB000001 56.00, Cr 7510 56.00',
    '2025-01-20 Dr 7520 12.00, Cr 7AB000001 12.00',
    '2025-01-25 Dr 7AB000001 6.00, Cr 7510 6.00',
  ]);
  expect(await books.journal()).toEqual([]);
  expect(entriesOf(await books.run(FINAL))).toEqual(due);
  expect(entriesOf(await books.run({ ...FINAL, summarize: true }))).toEqual([]);
});

test("a summary has three lines and the run's date, and the mapping gives the cash account", async () => {
  const books = await withFiveRows();
  const cashAccounts = { '7AB000001': '1000', '7AB000001/EUR': '1010' };
  expect(entriesOf(await books.run({ ...FINAL, summarize: true, cashAccounts }))).toEqual([
    '2025-02-03 Dr 1010 50.00, Dr 7520 12.00, Cr 7510 62.00',
  ]);
});

test('a G/L date overrides the dates, and a closed period moves them to the day after', async () => {
  const books = await withFiveRows();
  const dates = async (options) => (await books.run(options)).entries.map(({ glDate }) => glDate.slice(5));
  expect(await dates({ glDate: '2025-01-31' })).toEqual(['01-31', '01-31', '01-31']);
  expect(await dates({ closedThrough: '2025-01-20' })).toEqual(['01-21', '01-21', '01-25']);
  expect(await dates({ glDate: '2025-01-31', closedThrough: '2025-01-31', summarize: true })).toEqual([
    '02-01',
  ]);
});

test('a posted gain of 10 that has become a loss of 3 is due on both accounts', async () => {
  const books = await firm();
  await books.drop(
    ledgerCsv([
      ['2025-01-02', 'A', '100.00', '100.00'],
      ['2025-01-03', 'B', '-100.00', '-110.00'],
    ]),
  );
  await books.run(FINAL);
  await books.drop(ledgerCsv([['2025-01-03', 'B', '-100.00', '-97.00']]));
  expect(entriesOf(await books.run(FINAL))).toEqual([
    '2025-01-03 Dr 7510 10.00, Dr 7520 3.00, Cr 7AB000001 13.00',
  ]);
});

test('a gain that moves to another document is nothing to a summary, and stays due in detail', async () => {
  const books = await firm();
  const withGainOn = (document) =>
    ledgerCsv([
      ['2025-01-02', 'A', '200.00', '200.00'],
      ['2025-01-03', 'B', '-100.00', document === 'B' ? '-110.00' : '-100.00'],
      ['2025-01-04', 'C', '-100.00', document === 'C' ? '-110.00' : '-100.00'],
    ]);
  await books.drop(withGainOn('B'));
  await books.run(FINAL);
  await books.drop(withGainOn('C'));
  expect(entriesOf(await books.run({ ...FINAL, summarize: true }))).toEqual([]);
  expect(entriesOf(await books.run(FINAL))).toEqual([
    '2025-01-03 Dr 7510 10.00, Cr 7AB000001 10.00',
    '2025-01-04 Dr 7AB000001 10.00, Cr 7510 10.00',
  ]);
  expect(entriesOf(await books.run(FINAL))).toEqual([]);
});

test('the lines of one document make one entry', async () => {
  const books = await firm();
  await books.drop(
    ledgerCsv([
      ['2025-01-02', 'A', '100.00', '100.00'],
      ['2025-01-03', 'B', '-10.00', '-14.00'],
      ['2025-01-03', 'B', '-10.00', '-9.00'],
    ]),
  );
  expect(entriesOf(await books.run(FINAL))).toEqual([
    '2025-01-03 Dr 7AB000001 3.00, Dr 7520 1.00, Cr 7510 4.00',
  ]);
});

test('an earlier cut-off than the last leaves later postings alone', async () => {
  const books = await withFiveRows();
  await books.run(FINAL);
  await books.drop(ledgerCsv([['2025-01-05', 'D0', '400.00', '480.00']]));
  expect(entriesOf(await books.run({ ...FINAL, cutOff: '2025-01-15' }))).toEqual([
    '2025-01-15 Dr 7510 16.00, Cr 7AB000001 16.00',
  ]);
  expect(entriesOf(await books.run(FINAL))).toHaveLength(2);
});

test('a blocking exception keeps out its own ledger only, and only from runs that reach its date', async () => {
  const books = await withFiveRows();
  await books.drop(fiveRows({ currency: 'GBP' }));
  await books.drop(ledgerCsv([['2025-01-22', 'X', '5.00', '']]));
  const posted = async (options) =>
    (await books.run({ ...FINAL, ...options })).entries.map(({ currency }) => currency);
  expect(codesOf(await books.run())).toEqual(['no-rate!']);
  expect(await posted({})).toEqual(['GBP', 'GBP', 'GBP']);
  expect(await posted({ cutOff: '2025-01-21' })).toEqual(['EUR', 'EUR']);
  await books.drop(ledgerCsv([['2025-01-22', 'X', '5.00', '5.40']]));
  expect(await posted({})).toEqual(['EUR']);
});

test('account and currency choose the ledgers, by their whole names', async () => {
  const books = await withFiveRows({ partitions: 2 });
  for (const more of [{ currency: 'GBP' }, { account: '7AB000001/EUR' }, { account: '7AB0000011' }])
    await books.drop(fiveRows(more));
  const report = await books.run({ ...FINAL, summarize: true, account: '7AB000001', currency: 'EUR' });
  expect([
    report.ledgers.length,
    report.entries.length,
    (await books.run({ summarize: true })).entries.length,
  ]).toEqual([1, 1, 3]);
});

test('without a cut-off, movements in the future count and get a notice', async () => {
  const books = await withFiveRows({ now: () => new Date('2025-01-21T12:00:00') });
  expect(codesOf(await books.run())).toEqual(['future-movements']);
  expect(codesOf(await books.run({ cutOff: '2025-01-31' }))).toEqual([]);
});

test('a final run without its accounts is refused before it reaches the log', async () => {
  const books = await withFiveRows();
  await expect(books.run({ mode: 'final', gainsAccount: '7510' })).rejects.toThrow(/--losses-account/);
  expect((await books.run()).entries).toHaveLength(3);
});

test('a proof is posted once, as reviewed, and not after its ledger has changed up to its cut-off', async () => {
  const books = await withFiveRows({ partitions: 2 });
  const options = { ...FINAL, mode: 'proof', cutOff: '2025-01-31' };
  const stale = await books.run(options);
  await books.drop(ledgerCsv([['2025-01-30', 'IN', '1.00', '1.00']]));
  await expect(books.client.post(stale.runId, {})).rejects.toThrow(StaleProofError);

  const proof = await books.run(options);
  await books.drop(ledgerCsv([['2025-02-01', 'OUT', '-1.00', '-2.00']]));
  expect(entriesOf(await books.report(await books.client.post(proof.runId, {})))).toEqual(entriesOf(proof));
  await expect(books.client.post(proof.runId, {})).rejects.toThrow(StaleProofError);
  expect(await books.journal()).toHaveLength(3);
});

test('what arrives between a proof and the final run tied to it is left for the next run', async () => {
  const books = await withFiveRows();
  const proof = await books.run({ ...FINAL, mode: 'proof' });
  await books.drop(ledgerCsv([['2025-01-05', 'D0', '400.00', '480.00']]));
  expect(entriesOf(await books.run({ ...FINAL, proofId: proof.runId }))).toEqual(entriesOf(proof));
  expect((await books.client.run({ ...FINAL, proofId: proof.runId })).status).toBe('stale');
  expect((await books.run(FINAL)).entries).toHaveLength(3);
});
