import { expect, test, vi } from 'vitest';
import { simulate } from './simulate.js';

// The seed alone must decide, so ids are made without chance.
vi.mock('node:crypto', async (original) => ({ ...(await original()), randomInt: () => 0 }));

// No time passes in a simulation, so the pause before a retry is over at once.
vi.mock('node:timers/promises', async (original) => {
  const timers = await original();
  return { ...timers, setTimeout: () => timers.setImmediate() };
});

/** SIMULATE=17 plays that seed and tells its story; SIMULATE=1-5000 plays more. */
const [first, last = first] = (process.env.SIMULATE ?? '1-100').split('-').map(Number);

const STEPS = [
  'fetched',
  'checkpoint read',
  'before fencing',
  'after fencing',
  'in mid-append',
  'before the commit',
  'after the commit',
];

/** A simulation that never met these would prove little. */
const MUST_HAPPEN = [
  ...['kill', 'outage', 'freeze'].flatMap((fault) => STEPS.map((step) => `${fault} ${step}`)),
  ...['lost', 'stale', 'cut short', 'page overwritten', 'bit flipped'].map((harm) => `store ${harm}`),
  ...['realized', 'unrealized', 'reversal'].flatMap((kind) => [
    `${kind} entry posted`,
    `${kind} entry reversed`,
  ]),
  'a fenced owner is turned away',
  'a difference is revised',
  'a difference is withdrawn',
  'a ledger is blocked',
  'a reviewed proof is posted',
  'a proof is overtaken',
  'a close makes a proof stale',
  'a prior period is adjusted',
  'an earlier account is adjusted',
  'a reversal waits for a later run',
  'a change to a closed period is allowed',
  'an upgrade revises a difference',
  'the earlier release halts',
];

test(
  `seeds ${first} to ${last}: through crashes, zombies and damaged stores, nothing is lost and nothing is posted twice`,
  { timeout: 180_000 + 10_000 * (last - first) },
  async () => {
    const happened = new Set();
    const note = (what, who = '') => {
      happened.add(what);
      if (first === last) process.stderr.write(`${who.padEnd(28)}${what}\n`);
    };
    for (let seed = first; seed <= last; seed++) {
      await simulate(seed, note).catch((error) => {
        error.message = `Seed ${seed} fails. To see why: SIMULATE=${seed} npm test -- test/simulation\n${error.message}`;
        throw error;
      });
    }
    if (last - first >= 99) expect(MUST_HAPPEN.filter((what) => !happened.has(what))).toEqual([]);
  },
);

test('a seed gives the same topics every time, and another seed others', async () => {
  const topics = await simulate(1);
  expect(await simulate(1)).toEqual(topics);
  expect(await simulate(2)).not.toEqual(topics);
});
