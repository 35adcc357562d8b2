import { expect, onTestFinished, test, vi } from 'vitest';
import { recordsOfFile } from '../../packages/books/queries/record-counts.js';
import { withBooks } from '../../packages/books/queries/report.js';
import { Arrivals } from '../../packages/books/valuation/index.js';
import { LoneMessages } from '../../packages/books/valuation/lone-messages.js';
import { Register } from '../../packages/domain/movements/index.js';
import { DIFFERENCES } from '../../packages/streams/events/index.js';
import { indexes, readAll } from '../../packages/streams/pipeline/index.js';
import { firm } from '../support/embedded.js';
import { gactMessage, ledgerCsv } from '../support/records.js';

/** All that a firm has emitted and would report, once `feed` has sent its input. */
async function outcomeOf(feed) {
  const us = await firm();
  const fileId = (await feed(us)) ?? null;
  const { ledgers, exceptions } = await us.run();
  const differences = (await readAll(us.pipeline.log, DIFFERENCES)).filter(
    ({ type }) => type === 'difference',
  );
  const counts = await withBooks(us.pipeline, undefined, (books) => recordsOfFile(books, fileId));
  return { ledgers, exceptions, differences, counts };
}

const dayOf = (n) => `2025-01-${String(1 + (n % 28)).padStart(2, '0')}`;

test('lone messages give the same whether each ledger is saved after every one or after all', async () => {
  const trades = indexes(120).map((n) => ({
    date: dayOf(n * 11),
    at: `2025-02-03 10${String(n % 60).padStart(2, '0')}00`,
    reference: `T${n}`,
    amount: n % 3 === 2 ? '-150.00' : '100.00',
    usd: n % 3 === 2 ? `-${170 + (n % 9)}.00` : `${110 + (n % 7)}.00`,
    accountNumber: `7AB00000${n % 2}1`,
  }));
  const later = (every, more) =>
    trades.filter((_, n) => n % every === 0).map((trade) => ({ ...trade, at: '2025-02-04 090000', ...more }));
  const messages = [
    ...trades,
    ...trades.slice(0, 5),
    ...later(7, { cancelCode: '1' }),
    ...later(11, { correctionCode: '1', settlementCurrency: 'GBP' }),
    ...later(13, { type: 'S' }),
  ].map(gactMessage);
  const feed = async (us) => void (await us.send(...messages));
  const together = await outcomeOf(feed);
  expect(together.differences.filter(({ revision }) => revision > 1).length).toBeGreaterThan(50);

  const { admit } = LoneMessages.prototype;
  const spy = vi.spyOn(LoneMessages.prototype, 'admit').mockImplementation(function* (...args) {
    yield* admit.apply(this, args);
    this.save();
  });
  onTestFinished(() => spy.mockRestore());
  expect(await outcomeOf(feed)).toEqual(together);
});

const rows = indexes(2_200).map((n) => [
  dayOf(4 + Math.floor(n / 100)),
  `D${n % 70}`,
  ...(n % 3 === 2 ? ['-150.00', `-${170 + (n % 9)}.00`] : ['100.00', `${110 + (n % 7)}.00`]),
]);
const inTwoCurrencies = rows.flatMap((row) => [[...row, { currency: 'GBP' }], row]);

test.for([
  ['rows that follow the ledger', '2025-01-02', rows, true],
  ['rows that follow two ledgers of one account', '2025-01-02', inTwoCurrencies, true],
  ['rows that go before its last', '2025-01-20', rows, false],
  ['rows listed newest first', '2025-01-02', rows.toReversed(), false],
])('a long file of %s gives the same whether or not it may be cut up', async ([, known, listed, isCut]) => {
  const [isLarge, admit] = [vi.spyOn(Arrivals.prototype, 'isLarge'), vi.spyOn(Register.prototype, 'admit')];
  onTestFinished(() => void vi.restoreAllMocks());
  async function feed(us) {
    await us.drop(ledgerCsv([[known, 'FIRST', '500.00', '550.00']]));
    return us.drop(ledgerCsv(listed));
  }
  isLarge.mockReturnValue(false);
  const whole = await outcomeOf(feed);
  const admissions = admit.mock.calls.length;
  isLarge.mockReturnValue(true);
  expect(await outcomeOf(feed)).toEqual(whole);
  expect([whole.differences.length > 700, admit.mock.calls.length > 2 * admissions]).toEqual([true, isCut]);
});
