import { expect, test } from 'vitest';
import { scratch } from '../support/scratch.js';
import { eventsOf, idOf, openBooks } from './books.js';
import { clerkFor } from './clerk.js';
import { DAYS } from './history.js';
import { scenarioOf, shuffled } from './scenario.js';

/** The single seeds draw rare mixes of equal fills, corrections and cancels. */
const USUAL_SEEDS =
  '1-210,753,1459,1648,2219,2265,2656,2976,3196,3209,3496,3630,4820,4904,5845,6070,6366,7234,7935,8208,12191,14354,' +
  '1000031,1000164,1000171,1000206,1000272,1000290,1000528,1000969,1001150,1001602,1002597,1003726,1003859,' +
  '1005091,1005238,1006065,1007954,1010369,1013470,1014202,2000138,2000516,2001164,2001660,2001787,' +
  '1017065,1017496,1017698,2001955,2003100,2004026,2004642,2010358,' +
  '3000001-3000035,3000077,3000287,3000370,3000559,3003627,3003955,3012257,3012919,' +
  '3018102,3018123,3019187,3027917,4000001-4000016,4000514,4003151,5000001-5000021,5001528,' +
  '5002124,5002799,5005818,5005860,5006314,5006684,5007241,6000001-6000010';

/** `LOTSTREAM_TEST_SEEDS=1-5000` or `=17,812` tries others, and prints how often each feed asks. */
const SEEDS = (process.env.LOTSTREAM_TEST_SEEDS ?? USUAL_SEEDS).split(',').flatMap((range) => {
  const [first, last = first] = range.split('-').map(Number);
  return Array.from({ length: last - first + 1 }, (_, n) => first + n);
});
const EVERY_FOURTH = SEEDS.filter((_, at) => at % 4 === 0);

/** The notices by which the rules say that they have presumed something, and that can be answered. */
const PRESUMPTIONS = ['possible_duplicate', 'cancel_without_original'];
const CENT = 10n ** 6n;

/** A ledger's movements, in no order. Those before the go-live are one sum, as the opening balance is. */
function listed(movements, liveDay) {
  const before = movements.filter(({ date }) => date < DAYS[liveDay]);
  const sum = (field) => before.reduce((total, movement) => total + movement[field], 0);
  const later = movements.filter((movement) => !before.includes(movement));
  return [
    `${sum('amount')} for ${sum('base')}`,
    ...later.map(({ date, amount, base }) => `${date} ${amount} for ${base}`).sort(),
  ];
}

/** By ledger, what the books count and what is true. */
function compared(books, { truth, liveDay }) {
  const counted = books.ledgers().flatMap(({ account, currency, state }) =>
    [...state.rows.forwards()]
      .filter(({ value }) => value)
      .map(({ item, value }) => ({
        account,
        currency,
        date: item.date,
        amount: Number(item.amount / CENT),
        base: Number(value.baseAmount / CENT),
      })),
  );
  const nameOf = ({ account, currency }) => `${account} ${currency}`;
  return [...new Set([...counted, ...truth].map(nameOf))].map((name) => {
    const [ours, right] = [counted, truth].map((all) =>
      listed(
        all.filter((each) => nameOf(each) === name),
        liveDay,
      ),
    );
    return { name, ours, right, isRight: ours.join() === right.join() };
  });
}

async function booksOf(deliveries, dir) {
  const books = openBooks(dir);
  for (const delivery of deliveries) (delivery.events ??= await eventsOf(delivery)).forEach(books.apply);
  return books;
}

function expectEveryRecordAccountedFor(books, deliveries, seed) {
  const once = [...new Map(deliveries.map((delivery) => [idOf(delivery), delivery])).values()];
  const movementsIn = (some) =>
    some.flatMap(({ events }) => events).filter(({ type }) => type === 'movement').length;
  const files = once.filter(({ isLone }) => !isLone).map((file) => [idOf(file), [file]]);
  for (const [fileId, its] of [...files, [null, once.filter(({ isLone }) => isLone)]]) {
    const ledgers = books.recordsOf(fileId);
    expect(
      ledgers.reduce((sum, { read }) => sum + read, 0),
      `seed ${seed}`,
    ).toBe(movementsIn(its));
    for (const { read, counted, repeats, replaced, voided, leftOut, inQuestion } of ledgers) {
      const parts = [counted, repeats, replaced, voided, inQuestion, ...Object.values(leftOut)];
      expect([parts.reduce((a, b) => a + b), Math.min(...parts) >= 0], `seed ${seed}`).toEqual([read, true]);
    }
  }
}

test('a ledger equals the truth or has a question, and answering from the truth gives the truth', async () => {
  const dir = scratch();
  const tally = {};
  const failures = [];
  for (const seed of SEEDS) {
    const scenario = scenarioOf(seed, false);
    const books = await booksOf(scenario.deliveries, dir);
    const sums = (tally[scenario.route] ??= {
      records: 0,
      ledgers: 0,
      blocked: 0,
      wrongWithNotice: 0,
      questions: 0,
    });
    sums.records += scenario.deliveries.reduce(
      (count, { records }) => count + Object.keys(records).length,
      0,
    );
    for (const { name, isRight } of compared(books, scenario)) {
      const ledger = books.ledgers().find(({ account, currency }) => `${account} ${currency}` === name);
      const isBlocked = ledger !== undefined && books.isBlocked(ledger);
      const hasNotice = [...(ledger?.state.exceptions.forwards() ?? [])].some(({ question }) =>
        PRESUMPTIONS.includes(question?.cause),
      );
      sums.ledgers++;
      sums.blocked += Number(isBlocked);
      sums.wrongWithNotice += Number(!isRight && !isBlocked);
      if (!isRight && !isBlocked && !hasNotice)
        failures.push(`seed ${seed} (${scenario.route}): ${name} is silently wrong`);
    }
    expectEveryRecordAccountedFor(books, scenario.deliveries, seed);

    const clerk = clerkFor(scenario, books);
    // Which movements there are decides what the other questions offer.
    const next = () =>
      books.questions().find(({ code }) => code === 'possible-duplicate') ?? books.questions()[0];
    for (let question = next(); question; question = next()) {
      const choice = clerk(question);
      if (!question.choices.includes(choice)) {
        failures.push(`seed ${seed} (${scenario.route}): ${question.code} does not offer ${choice}`);
        break;
      }
      books.answer(question, choice);
      sums.questions++;
    }
    for (const { name, ours, right, isRight } of compared(books, scenario)) {
      const only = (one, other) =>
        one
          .filter((each) => one.filter((x) => x === each).length > other.filter((x) => x === each).length)
          .join(', ');
      if (!isRight)
        failures.push(
          `seed ${seed} (${scenario.route}): answered, ${name} has [${only(ours, right)}] for [${only(right, ours)}]`,
        );
    }
    expectEveryRecordAccountedFor(books, scenario.deliveries, seed);
    books.close();
  }
  if (process.env.LOTSTREAM_TEST_SEEDS) console.table(tally);
  expect(failures).toEqual([]);
}, 3_600_000);

test('a clean history raises no question', async () => {
  const dir = scratch();
  for (const seed of EVERY_FOURTH) {
    const scenario = scenarioOf(seed, true);
    const books = await booksOf(scenario.deliveries, dir);
    // Which of two feeds counts is for the firm to say, however clean they are.
    for (const question of scenario.feedsChoice ? books.questions() : [])
      if (question.code === 'two-feeds') books.answer(question, scenario.feedsChoice);
    const wrong = compared(books, scenario).filter(({ isRight }) => !isRight);
    expect([books.questions().map(({ code }) => code), wrong], `seed ${seed} (${scenario.route})`).toEqual([
      [],
      [],
    ]);
    books.close();
  }
}, 3_600_000);

test("Pershing's files and messages give the same books, in the same order within each day, however they arrive", async () => {
  const dir = scratch();
  for (const seed of EVERY_FOURTH) {
    const { deliveries, chance, isPershing } = scenarioOf(seed, false);
    const results = [];
    for (const order of isPershing ? [deliveries, shuffled(deliveries, chance)] : []) {
      const books = await booksOf(order, dir);
      results.push({
        rows: books
          .ledgers()
          .sort((a, b) => (a.account + a.currency).localeCompare(b.account + b.currency))
          .flatMap(({ state }) =>
            [...state.rows.forwards()]
              .filter(({ value }) => value)
              .map(({ item }) => `${item.date} ${item.id} ${item.amount}`),
          ),
        differences: [...books.differences.values()]
          .filter(({ matchCount }) => matchCount > 0)
          .map(({ id, difference }) => `${id} ${difference}`)
          .sort(),
        questions: books
          .questions()
          .map(({ id }) => id)
          .sort(),
      });
      books.close();
    }
    expect(results[1], `seed ${seed}`).toEqual(results[0]);
  }
}, 3_600_000);
