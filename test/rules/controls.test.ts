import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Client } from '../../packages/books/commands/index.js';
import { auditTrail, duesOf, listRuns, readControls, withBooks } from '../../packages/books/queries/index.js';
import { ALL_LEDGERS } from '../../packages/books/valuation/index.js';
import { parseAmount } from '../../packages/domain/money/index.js';
import { DIFFERENCES } from '../../packages/streams/events/index.js';
import { readAll, serviceOf } from '../../packages/streams/pipeline/index.js';
import { rawTopicIngestor } from '../../services/ingestor/raw-topic.js';
import { journalWriter, journalWriterStage } from '../../services/journal-writer/index.js';
import { lotEngine } from '../../services/lot-engine/index.js';
import { FINAL, firm } from '../support/embedded.js';
import { codesOf, entriesOf, fiveRows } from '../support/little-ledgers.js';
import { ledgerCsv } from '../support/records.js';

const PROOF = { ...FINAL, mode: 'proof' };
const REVALUE = { ...FINAL, kind: 'unrealized', cutOff: '2025-01-31' };
const JANUARY = { through: '2025-01-31' };
const ANN = { by: 'Ann', userId: 'ann', reason: 'because' };
const BOB = { by: 'Bob', userId: 'bob', reason: 'checked' };

/** It changes the differences of D3, D4 and D5. */
const LATE_DEPOSIT = ledgerCsv([['2025-01-05', 'D0', '400.00', '480.00']]);
/** A gain of 20.00 that changes no other. */
const payment = (date) => ledgerCsv([[date, `OUT ${date}`, '-100.00', '-125.00']]);
const RATES = 'date,currency,rate\n2025-01-31,EUR,1.10\n';

async function withFiveRows(options) {
  const books = await firm({ now: () => new Date('2025-03-03T12:00:00'), partitions: 2, ...options });
  await books.drop(fiveRows());
  return books;
}

function clientOf({ pipeline }, options, writer = journalWriter) {
  return new Client(
    pipeline,
    { ingestor: rawTopicIngestor({}), lotEngine, journalWriter: writer },
    { timeoutMs: 60_000, ...options },
  );
}

const loseStores = ({ dir }) => rmSync(join(dir, 'stores'), { recursive: true });
const reversed = async (books, { runId }, mode = 'final') =>
  books.report(await books.client.reverse(runId, ANN, mode));

describe('a close', () => {
  test('is refused while entries are due or a ledger is blocked up to its day, unless forced', async () => {
    const books = await withFiveRows();
    await expect(books.client.close(JANUARY)).rejects.toThrow(/gains of 62.00 and losses of 12.00/);
    await books.run(FINAL);
    await books.drop(ledgerCsv([['2025-01-30', 'NO RATE', '5.00', '']]));
    await expect(books.client.close(JANUARY)).rejects.toThrow(/1 ledger has an open question/);
    await books.client.close({ through: '2025-01-29' });
    await books.client.close({ ...JANUARY, isForced: true });
    expect((await readControls(books.pipeline)).closes.map(({ isForced }) => isForced)).toEqual([
      false,
      true,
    ]);
    await expect(books.client.close({ through: '2025-01-30' })).rejects.toThrow(/already closed/);
    await expect(books.client.close({ through: '2052-01-31', isForced: true })).rejects.toThrow(
      /more than a year/,
    );
  });

  test('holds against any G/L date, and parts a summary into the closed period and the open one', async () => {
    const books = await withFiveRows();
    await books.run(FINAL);
    await books.client.close(JANUARY);
    await books.drop(payment('2025-01-28'));
    await books.drop(payment('2025-02-10'));
    loseStores(books);
    const { entries } = await books.run({
      ...FINAL,
      summarize: true,
      glDate: '2025-01-31',
      closedThrough: '2024-12-31',
    });
    expect(entries.map(({ glDate, priorPeriod, lines }) => [glDate, priorPeriod, lines[0].debit])).toEqual([
      ['2025-02-01', true, '20.00'],
      ['2025-02-01', false, '20.00'],
    ]);
    loseStores(books);
    expect((await books.run(FINAL)).entries).toEqual([]);
  });

  test('makes an earlier proof stale, even one that it does not change', async () => {
    const books = await withFiveRows();
    const proof = await books.run(PROOF);
    await books.client.close({ through: '2024-12-31' });
    await expect(books.client.post(proof.runId)).rejects.toThrow(/closed or reopened since/);
    expect((await books.client.run({ ...FINAL, proofId: proof.runId })).status).toBe('stale');
    expect(await books.journal()).toEqual([]);
  });
});

describe('a reversal', () => {
  test.for([false, true])(
    'takes back a run (summarized: %s) once, and makes it due again',
    async (summarize) => {
      const books = await withFiveRows();
      const wrong = await books.run({ ...FINAL, summarize, gainsAccount: '9999', cutOff: '2025-01-20' });
      const proof = await reversed(books, wrong, 'proof');
      expect(await books.journal()).toEqual(wrong.entries);
      const { entries } = await books.report(await books.client.post(proof.runId));
      expect(entries.map(({ reverses }) => reverses)).toEqual(wrong.entries.map(({ id }) => id));
      expect(entriesOf({ entries })).toEqual(
        summarize
          ? ['2025-03-03 Dr 9999 56.00, Cr 7AB000001 44.00, Cr 7520 12.00']
          : ['2025-01-15 Dr 9999 56.00, Cr 7AB000001 56.00', '2025-01-20 Dr 7AB000001 12.00, Cr 7520 12.00'],
      );
      await expect(reversed(books, wrong)).rejects.toThrow(/already been reversed/);
      await expect(reversed(books, entries[0])).rejects.toThrow(/itself a reversal/);
      loseStores(books);
      expect((await books.run(FINAL)).entries).toHaveLength(3);
    },
  );

  test('waits, on every partition, for a later run that adjusted it, and for no other', async () => {
    const books = await withFiveRows();
    for (const account of ['7AB000002', '7AB000003', '7AB000004']) await books.drop(fiveRows({ account }));
    const first = await books.run(FINAL);
    await books.drop(LATE_DEPOSIT);
    const adjusting = await books.run(FINAL);
    await books.drop(payment('2025-02-10'));
    const unrelated = await books.run(FINAL);
    await expect(reversed(books, first)).rejects.toThrow(`Run ${adjusting.runId} has since adjusted`);
    expect(await books.journal()).toHaveLength(12 + 3 + unrelated.entries.length);
    await reversed(books, adjusting);
    expect((await reversed(books, first)).entries).toHaveLength(12);
  });

  test('of a revaluation takes back both its days, and a closed day on the first open one', async () => {
    const books = await withFiveRows();
    await books.drop(RATES);
    await books.run(FINAL);
    const revaluation = await books.run(REVALUE);
    await reversed(books, revaluation);
    const again = await books.run(REVALUE);
    expect(entriesOf(again)).toEqual(entriesOf(revaluation));
    await books.client.close(JANUARY);
    expect((await books.run(REVALUE)).entries).toEqual([]);
    expect(entriesOf(await reversed(books, again))).toEqual([
      '2025-02-01 Dr 7510 20.00, Cr 7AB000001 20.00',
      '2025-02-01 Dr 7AB000001 20.00, Cr 7510 20.00',
    ]);
  });
});

test('a summary takes back from the old accounts and adds to the new, also with its store lost', async () => {
  const books = await withFiveRows();
  books.client = clientOf(books, { cashAccounts: { '7AB000001': 'OLD' } });
  await books.run({ ...FINAL, summarize: true });
  await books.drop(LATE_DEPOSIT);
  loseStores(books);
  books.client = clientOf(books, { cashAccounts: { '7AB000001/EUR': 'NEW' } });
  expect(await books.client.send()).toEqual([
    'The setting cashAccounts has changed: 7AB000001/EUR is now NEW; 7AB000001 now has none, and was OLD.',
  ]);
  expect(
    entriesOf(await books.run({ ...FINAL, summarize: true, gainsAccount: '7511', lossesAccount: '7521' })),
  ).toEqual(['2025-03-03 Dr 7510 22.00, Dr 7521 24.00, Cr OLD 22.00, Cr NEW 24.00']);
});

test('each document is taken back from the accounts of the run that posted it', async () => {
  const books = await withFiveRows();
  await books.run({ ...FINAL, cutOff: '2025-01-15', gainsAccount: 'G1', lossesAccount: 'L1' });
  await books.run({ ...FINAL, gainsAccount: 'G2', lossesAccount: 'L2' });
  await books.drop(LATE_DEPOSIT);
  expect(entriesOf(await books.run({ ...FINAL, gainsAccount: 'G3', lossesAccount: 'L3' }))).toEqual([
    '2025-01-15 Dr G1 16.00, Cr 7AB000001 16.00',
    '2025-01-20 Dr L3 24.00, Cr 7AB000001 24.00',
    '2025-01-25 Dr G2 6.00, Cr 7AB000001 6.00',
  ]);
});

test('more cash accounts than fit one event are kept, and a client that is long running does not undo a change', async () => {
  const books = await withFiveRows({ partitions: 1 });
  const server = clientOf(books, { cashAccounts: { '7AB000001': 'OLD' } });
  await server.send();
  const many = Array.from({ length: 6000 }, (_, n) => [`${n}`.padStart(100, '0'), 'G'.repeat(100)]);
  await clientOf(books, { cashAccounts: Object.fromEntries([...many, ['7AB000001', 'NEW']]) }).send();
  const [entry] = await (await server.run(FINAL)).readEntries();
  expect(entry.lines[0].glAccount).toBe('NEW');
});

test('a mark with more ledgers than fit one event is still one run', async () => {
  const books = await firm();
  const accounts = Array.from({ length: 400 }, (_, n) => `A${n}`);
  const cashAccounts = Object.fromEntries(accounts.map((account) => [account, 'G'.repeat(1000)]));
  const rows = (account) => [
    ['2025-01-02', 'IN', '1.00', '1.00', { account }],
    ['2025-01-03', 'OUT', '-1.00', '-2.00', { account }],
  ];
  await books.drop(ledgerCsv(accounts.flatMap(rows)));
  expect(await clientOf(books, { cashAccounts }).run(FINAL)).toMatchObject({
    entries: 400,
    blockedLedgers: 0,
  });
  const marks = (await readAll(books.pipeline.log, DIFFERENCES)).filter(({ type }) => type === 'run');
  expect(marks.map(({ hasMore }) => hasMore)).toEqual([true, false]);
  expect(await listRuns(books.pipeline)).toHaveLength(1);
});

test('a ledger of which the writer has missed an event is kept out, until its store is rebuilt', async () => {
  const books = await withFiveRows();
  await books.drop(fiveRows({ currency: 'GBP' }));
  const isLost = ({ currency, document }) => currency === 'EUR' && document === 'D5';
  const shortSighted = serviceOf({
    ...journalWriterStage,
    async open(...args) {
      const writer = await journalWriterStage.open(...args);
      const handle = writer.handle.bind(writer);
      return Object.assign(writer, {
        handle: (event, ...rest) => (isLost(event) ? undefined : handle(event, ...rest)),
      });
    },
  });
  const result = await clientOf(books, {}, shortSighted).run(FINAL);
  const report = await books.report(result);
  expect([result.blockedLedgers, codesOf(report)]).toEqual([1, ['out-of-balance!']]);
  expect(report.exceptions[0].message).toMatch(/^7AB000001 EUR is kept out.* gains of 6.00/);
  expect(report.entries.map(({ currency }) => currency)).toEqual(['GBP', 'GBP', 'GBP']);
  loseStores(books);
  expect((await books.run(FINAL)).entries.map(({ currency }) => currency)).toEqual(['EUR', 'EUR', 'EUR']);
});

test("a reader finds what is due without a run, with the writer's store or without", async () => {
  const books = await withFiveRows();
  await books.run({ ...FINAL, summarize: true });
  await books.drop(LATE_DEPOSIT);
  const dues = () =>
    withBooks(books.pipeline, undefined, (all) => duesOf(books.pipeline, all, ALL_LEDGERS, '2025-01-20'));
  const expected = [
    { account: '7AB000001', currency: 'EUR', gain: parseAmount('-16'), loss: parseAmount('24') },
  ];
  expect(await dues()).toEqual(expected);
  loseStores(books);
  expect(await dues()).toEqual(expected);
});

test('a revaluation is stale until it is repeated, and slips get notices', async () => {
  const books = await withFiveRows();
  await books.drop(RATES);
  await books.run(FINAL);
  await books.run(REVALUE);
  await books.drop(payment('2025-02-10'));
  expect(codesOf(await books.run())).toEqual([]);
  await books.drop(payment('2025-01-28'));
  expect(codesOf(await books.run())).toEqual(['stale-revaluation']);
  expect(codesOf(await books.run(REVALUE))).toEqual(['realized-due']);
  expect(codesOf(await books.run({ summarize: true, cutOff: '2025-01-31' }))).toEqual([
    'summary-in-other-month',
  ]);
  expect(codesOf(await books.run({ summarize: true, glDate: '2025-01-31' }))).toEqual(['dated-early']);
  expect(codesOf(await books.run({ lossesAccount: '7AB000001' }))).toEqual(['account-is-cash']);
  expect(codesOf(await books.run({ currency: 'CHF' }))).toEqual(['no-such-ledger']);
});

test("a refresh keeps each account's method, and says which options change", async () => {
  const books = await withFiveRows();
  await books.drop(fiveRows({ account: '7AB000002' }));
  await books.refresh({ account: '7AB000002', method: 'lifo' });
  const { changes } = await books.refresh({ keeps: 'method', excludeHeld: true });
  expect(changes[0]).toBe('The options of all accounts change from held rows counted to held rows left out.');
  expect((await books.refresh({ keeps: 'all', fullRebuild: true })).changes).toEqual([]);
  expect((await books.run()).ledgers.map(({ workFile }) => [workFile.method, workFile.excludeHeld])).toEqual([
    ['fifo', true],
    ['lifo', true],
  ]);
});

test('posting a proof leaves two runs, the second naming the first, and says so when it is tried again', async () => {
  const books = await withFiveRows();
  await books.drop(RATES);
  const [proof, revaluation] = [await books.run(PROOF), await books.run({ ...REVALUE, mode: 'proof' })];
  const { request } = await books.client.post(proof.runId);
  await expect(books.client.post(proof.runId)).rejects.toThrow(
    `already been posted, by run ${request.runId}`,
  );
  expect((await listRuns(books.pipeline)).map((run) => run.request.proofId)).toEqual([
    null,
    null,
    proof.runId,
  ]);
  expect((await books.client.post(revaluation.runId)).entries).toBe(2);
});

describe('under four eyes', () => {
  const BY_ANN = { ...PROOF, requestedBy: ANN.by, requesterId: ANN.userId };

  test('the writer posts and reverses only a proof that a second person has approved', async () => {
    const books = await withFiveRows();
    const { client } = books;
    await client.setFourEyes(true, ANN);
    expect(await client.run(FINAL)).toMatchObject({
      status: 'stale',
      refusal: expect.stringMatching(/^Four eyes/),
    });
    const { runId } = await books.run(BY_ANN);
    await expect(client.approve(runId, ANN)).rejects.toThrow(/somebody else/);
    await expect(client.approve(runId, { by: 'The CFO' })).rejects.toThrow(/signed in/);
    // Past the client's own checks.
    const author = { by: ANN.by, at: new Date().toISOString(), reason: null };
    await client.send({ type: 'decision', id: runId, isApproved: true, author, userId: ANN.userId });
    expect((await client.run({ ...FINAL, proofId: runId })).refusal).toMatch(/has not been approved/);
    await client.approve(runId, BOB);
    const other = await books.run({ ...BY_ANN, gainsAccount: '9999' });
    expect((await client.run({ ...FINAL, proofId: runId, checkId: other.runId })).refusal).toMatch(
      /other options/,
    );
    expect(await books.journal()).toEqual([]);

    const posted = (await client.post(runId, ANN)).request;
    await expect(client.reverse(posted.runId, ANN, 'final')).rejects.toThrow(/^Four eyes/);
    const reversal = (await client.reverse(posted.runId, ANN, 'proof')).request;
    await client.approve(reversal.runId, BOB);
    await client.post(reversal.runId, ANN);
    expect(await books.journal()).toHaveLength(6);
    expect((await client.run({ ...BY_ANN, proofId: runId })).refusal).toMatch(/already been posted/);
  });

  test('a rejection is for good, reopening waits for approval, and the audit trail has it all', async () => {
    let second = 0;
    const books = await withFiveRows({ now: () => new Date(Date.UTC(2025, 2, 3, 12, 0, second++)) });
    const { client, pipeline } = books;
    await client.setFourEyes(true, ANN);
    const { runId } = await books.run(BY_ANN);
    await expect(client.reject(runId, { ...BOB, reason: ' ' })).rejects.toThrow(/needs a reason/);
    await client.reject(runId, BOB);
    await expect(client.approve(runId, BOB)).rejects.toThrow(/was rejected/);
    await expect(client.post(runId, ANN)).rejects.toThrow(/rejected by Bob/);

    await client.close({ ...JANUARY, isForced: true }, ANN);
    const { id, isPending } = await client.reopen('2025-01-01', ANN);
    const firstDate = async () => (await books.run(BY_ANN)).entries[0].glDate;
    expect([isPending, await firstDate()]).toEqual([true, '2025-02-01']);
    await client.approve(id, BOB);
    expect(await firstDate()).toBe('2025-01-15');
    const trail = (await auditTrail(pipeline)).filter(
      ({ action }) => action !== 'run' && action !== 'ingest',
    );
    expect(trail.map(({ by, detail, reason }) => `${by}: ${detail} (${reason})`)).toEqual([
      'Ann: Four eyes on (because)',
      `Bob: Rejected proof ${runId} (checked)`,
      'Ann: Closed through 2025-01-31, by force (because)',
      'Ann: Reopened from 2025-01-01, once that is approved (because)',
      `Bob: Approved request ${id} (checked)`,
    ]);
    expect(await auditTrail(pipeline, { to: '2025-03-01' })).toEqual([]);
  });
});
