import assert from 'node:assert/strict';
import { sides, tally } from './tally.js';

const byDocument = (differences) =>
  tally(
    differences.map((d) => ({
      key: `${d.account} ${d.currency} ${d.day} ${d.document}`,
      ...sides(d.difference),
    })),
  );

/**
 * Revisions form unbroken chains, and at every run mark the latest ones are what the model works out. Each run is
 * given those as `published`, and as `keptOut` the ledgers that the engine may block for reasons that the model lacks.
 */
export function auditDifferences(events, runs, note) {
  const latest = new Map();
  const waiting = [...runs];
  let blocked = [];
  for (const event of events) {
    if (event.type === 'difference') {
      const { id, revision, replaces, change, difference, matches } = event;
      const before = latest.get(id) ?? { revision: 0, difference: 0n };
      assert.equal(revision, before.revision + 1, `a revision of ${id} is repeated or lost`);
      assert.equal(replaces, before.difference, `${id} does not replace its revision before`);
      assert.equal(change, difference - replaces);
      if (matches.length > 0)
        assert.equal(
          matches.reduce((sum, match) => sum + match.difference, 0n),
          difference,
        );
      if (event.isUpgrade) note('an upgrade revises a difference');
      latest.set(id, { ...event, day: event.date });
      if (revision > 1) note(matches.length > 0 ? 'a difference is revised' : 'a difference is withdrawn');
    }
    if (event.type === 'blocked') blocked.push(`${event.account}/${event.currency}`);
    if (event.type === 'run') {
      const run = waiting.shift() ?? {};
      const { request, ledgers } = run;
      assert.equal(event.request.runId, request?.runId, 'a run mark is forwarded twice, or not at all');
      // A run that the earlier release left unanswered keeps every ledger out, and its input is valued later.
      const isHeldUp =
        run.isBeforeUpgrade &&
        event.ledgers.every(({ account, currency }) => blocked.includes(`${account}/${currency}`));
      // Before the last run, every question has been answered.
      run.keptOut = isHeldUp || (run.mayBeInQuestion && waiting.length > 0) ? blocked : [];
      run.published = [...latest.values()];
      blocked = [];
      if (isHeldUp) continue;
      const expected = ledgers.flatMap((ledger) =>
        ledger.asOf(Infinity).differences.map((d) => ({ ...ledger, ...d })),
      );
      assert.deepEqual(
        byDocument([...latest.values()]),
        byDocument(expected),
        `the differences at run ${request.runId}`,
      );
    }
  }
  assert.equal(waiting.length, 0, 'a run mark is not forwarded');
}
