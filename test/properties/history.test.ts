import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DIFFERENCES } from '../../packages/streams/events/differences.js';
import { readAll } from '../../packages/streams/pipeline/index.js';
import { FINAL, firm } from '../support/embedded.js';
import { byDate, day, decimal, model, modelled, seeded, sum, units } from '../support/model.js';
import { gactMessage, ledgerCsv } from '../support/records.js';

const ACCOUNTS = ['7AB000001', '7AB000002', '7AB000003'];
const CENT = 10n ** 6n;

const cash = fc
  .record({ isIn: fc.boolean(), amount: fc.bigInt(1n, 50_000n), percent: fc.bigInt(90n, 130n) })
  .map(({ isIn, amount, percent }) => ({
    amount: isIn ? amount : -amount,
    base: (isIn ? 1n : -1n) * ((amount * percent) / 100n + 1n),
  }));

const finalRun = fc.record({
  summarize: fc.boolean(),
  cutOff: fc.option(fc.nat(12).map(day), { freq: 2 }),
  account: fc.option(fc.constantFrom(...ACCOUNTS), { freq: 2 }),
});

/** Delivers with final runs in between, and checks the journal and the events against one clean calculation. */
async function check({ partitions, runs, method }, deliveries, truthOf) {
  const books = await firm({ partitions });
  await books.refresh({ method });
  let journal = [];
  const post = async (options) => {
    await books.answer('off-market', 'accept');
    await books.answer('missing-from-export', 'keep');
    const report = await books.run({ ...FINAL, ...options });
    const now = await books.journal();
    expect(now.slice(0, journal.length)).toEqual(journal);
    expect(now.length - journal.length).toBe(report.entries.length);
    journal = now;
    return report;
  };
  for (const [index, deliver] of deliveries.entries()) {
    await deliver(books);
    if (runs[index]) await post(runs[index]);
  }
  const { ledgers } = await post({});
  expect((await post({})).entries).toEqual([]);
  const events = (await readAll(books.pipeline.log, DIFFERENCES)).filter(({ type }) => type === 'difference');
  await books.close();

  expect(new Set(journal.map(({ id }) => id)).size).toBe(journal.length);
  for (const { lines } of journal)
    expect(sum(lines.map(({ debit, credit }) => units(debit) - units(credit)))).toBe(0n);
  const latest = new Map();
  for (const event of events) {
    const before = latest.get(event.id);
    expect([event.revision, event.replaces]).toEqual([(before?.revision ?? 0) + 1, before?.difference ?? 0n]);
    latest.set(event.id, event);
  }
  for (const account of ACCOUNTS) {
    const clean = model(truthOf(account), { method });
    const ledger = ledgers.find((each) => each.account === account);
    if (ledger) expect(modelled(ledger)).toEqual(clean);
    const own = (things) => [...things].filter((each) => each.account === account);
    const debited = (role) =>
      sum(
        own(journal).flatMap(({ lines }) =>
          lines.filter((line) => line.role === role).map(({ debit, credit }) => units(debit) - units(credit)),
        ),
      );
    expect([-debited('gains'), debited('losses')]).toEqual([clean.gain, clean.loss]);
    expect(sum(own(events).map(({ change }) => change)) / CENT).toBe(clean.gain - clean.loss);
    expect(sum(own(latest.values()).map(({ difference }) => difference)) / CENT).toBe(
      clean.gain - clean.loss,
    );
  }
}

const setting = fc.record({
  partitions: fc.integer({ min: 1, max: 3 }),
  method: fc.constantFrom('fifo', 'fifo', 'lifo', 'average'),
  runs: fc.array(fc.option(finalRun, { freq: 2 }), { minLength: 12, maxLength: 12 }),
});

test('files in any order, with repeats, corrections, voids, retractions and final runs, post what one clean run would', async () => {
  // A document that is in several files is repeated, corrected or voided there.
  const row = fc.record({ document: fc.nat(24), cash, voided: fc.nat(5).map((n) => n === 0) });
  const files = fc.array(fc.uniqueArray(row, { minLength: 1, maxLength: 12, selector: (r) => r.document }), {
    minLength: 6,
    maxLength: 6,
  });
  const steps = fc.array(fc.record({ file: fc.nat(5), isRetracted: fc.nat(4).map((n) => n === 0) }), {
    minLength: 4,
    maxLength: 12,
  });
  await fc.assert(
    fc.asyncProperty(setting, files, steps, async (setting, files, steps) => {
      const rows = files.map((file) =>
        byDate(
          file.map(({ document: n, cash, voided }) => ({
            account: ACCOUNTS[n % 3],
            date: day(((n * 7) % 5) * 2),
            document: `D${n}`,
            // A correction that turns the sign round would be a question.
            ...(cash.amount > 0n === n % 4 < 2 ? cash : { amount: -cash.amount, base: -cash.base }),
            voided,
          })),
        ),
      );
      const texts = rows.map((file) =>
        ledgerCsv(
          file.map((r) => [
            r.date,
            r.document,
            decimal(r.amount, 2),
            decimal(r.base, 2),
            { account: r.account, voided: r.voided ? 'Y' : '' },
          ]),
        ),
      );
      const live = new Set();
      const deliveries = steps.map(({ file, isRetracted }) => async (books) => {
        const id = await books.drop(texts[file]);
        live.add(texts[file]);
        if (!isRetracted) return;
        await books.retract(id);
        live.delete(texts[file]);
      });
      await check(setting, deliveries, (account) => {
        const current = new Map(
          [...live].flatMap((text) => rows[texts.indexOf(text)]).map((r) => [r.document, r]),
        );
        return byDate([...current.values()].filter((r) => r.account === account && !r.voided)).map(
          ({ date, document, amount, base }) => ({ date, document, amount, base }),
        );
      });
    }),
    seeded(30),
  );
});

test('GACT trades, corrections and cancels in any order of arrival post what their latest messages say', async () => {
  const message = fc.record({
    trade: fc.nat(11),
    settles: fc.nat(2),
    cash,
    isCancel: fc.nat(3).map((n) => n === 0),
  });
  const situation = fc.array(message, { minLength: 5, maxLength: 36 }).chain((said) => {
    // A trade's later messages are corrections, or cancels of the version that stands. No two versions have one size.
    const numbered = [];
    for (const [second, { isCancel, ...each }] of said.entries()) {
      const last = numbered.findLast(({ trade }) => trade === each.trade);
      const unique = (units) => 100n * units + BigInt(units < 0n ? -second : second);
      const cash = { amount: unique(each.cash.amount), base: unique(each.cash.base) };
      numbered.push(
        isCancel && last && !last.isCancel
          ? { ...last, second, isCancel, isCorrection: false }
          : { ...each, cash, second, isCorrection: last !== undefined },
      );
    }
    const withRepeats = [...numbered, ...numbered.slice(0, 4)];
    return fc.tuple(
      fc.constant(numbered),
      fc.shuffledSubarray(withRepeats, { minLength: withRepeats.length }),
    );
  });
  await fc.assert(
    fc.asyncProperty(setting, situation, async (setting, [said, arriving]) => {
      const dateOf = ({ trade, settles }) => day((trade % 4) + settles);
      const textOf = (m) =>
        gactMessage({
          date: dateOf(m),
          tradeDate: day(m.trade % 4),
          reference: `T${m.trade}`,
          accountNumber: `${ACCOUNTS[m.trade % 3]}1`,
          amount: decimal(m.cash.amount, 2),
          usd: decimal(m.cash.base, 2),
          cancelCode: m.isCancel ? '1' : null,
          correctionCode: m.isCorrection ? '1' : null,
          at: `2025-01-20 0600${String(m.second).padStart(2, '0')}`,
        });
      const deliveries = Array.from({ length: Math.ceil(arriving.length / 4) }, (_, n) => (books) => {
        const texts = arriving.slice(4 * n, 4 * n + 4).map(textOf);
        return n % 2 === 0 ? books.send(...texts) : books.drop(texts.join(''));
      });
      await check(setting, deliveries, (account) => {
        const latest = new Map(said.map((m) => [m.trade, m]));
        const counted = [...latest.values()].filter((m) => ACCOUNTS[m.trade % 3] === account && !m.isCancel);
        return byDate(counted.map((m) => ({ date: dateOf(m), document: `T${m.trade}`, ...m.cash })));
      });
    }),
    seeded(25),
  );
});
