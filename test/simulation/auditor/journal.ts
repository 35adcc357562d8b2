import assert from 'node:assert/strict';
import { sides, tally } from './tally.js';

/** Every run shows or posts just what is due: what the model works out, less what earlier runs posted. */
export function auditJournal({ entries, proofs, outcomes }, runs, note) {
  const runIds = runs.map(({ request }) => request.runId);
  assert.deepEqual(
    outcomes.map(({ runId }) => runId),
    runIds,
    'each run has one outcome',
  );
  const of = (topic, id) => topic.filter(({ runId }) => runId === id);
  const posted = [];
  let postable = new Map();

  runs.forEach((run, index) => {
    const { runId, mode, proofId } = run.request;
    const isFinal = mode === 'final';
    const [made, stray] = (isFinal ? [entries, proofs] : [proofs, entries]).map((topic) => of(topic, runId));
    const basis = isFinal && proofId ? postable.get(proofId) : run;
    const due = basis ? dueIn(basis, posted, note) : [];
    assert.deepEqual(stray, [], `run ${runId} wrote to the wrong topic`);
    assert.deepEqual(
      made.map(describe).sort(),
      entriesFor(due, run.request).sort(),
      `the entries of run ${runId}`,
    );
    assert.deepEqual(
      [outcomes[index].status, outcomes[index].entries],
      [basis ? 'done' : 'stale', made.length],
    );

    if (!isFinal) return void postable.set(runId, run);
    if (proofId && basis) {
      const reviewed = of(proofs, basis.request.proofId);
      assert.deepEqual(
        made.map(describe),
        reviewed.map(describe),
        `run ${runId} posts what was not reviewed`,
      );
    }
    if (proofId) note(basis ? 'a reviewed proof is posted' : 'a proof is overtaken');
    for (const { kind } of made) note(`${kind} entry posted`);
    // Only an entry settles, and a summary that comes to nothing makes none.
    posted.push(...due.filter((item) => made.some((entry) => isSameLedger(entry, item))));
    postable = new Map();
  });
  assert(
    entries.every(({ runId }) => runIds.includes(runId)),
    'an entry belongs to no run',
  );
}

const isSameLedger = (a, b) => a.account === b.account && a.currency === b.currency;

function dueIn({ request, ledgers }, posted, note) {
  const { kind, account, currency, cutOff } = request;
  const isSelected = (ledger) =>
    (account ?? ledger.account) === ledger.account && (currency ?? ledger.currency) === ledger.currency;
  return ledgers
    .filter(isSelected)
    .flatMap(({ asOf, ...ledger }) => {
      const { differences, unrealized, isBlocked } = asOf(cutOff ?? Infinity);
      if (isBlocked || (kind === 'unrealized' && unrealized === undefined)) {
        note('a ledger is blocked');
        return [];
      }
      const current =
        kind === 'realized' ? differences : [{ day: cutOff, document: null, difference: unrealized }];
      const isCovered = ({ day }) => (kind === 'realized' ? day <= (cutOff ?? Infinity) : day === cutOff);
      const earlier = posted.filter((p) => p.kind === kind && isSameLedger(p, ledger) && isCovered(p));
      return [
        ...current.map(({ day, document, difference }) => ({
          kind,
          ...ledger,
          day,
          document,
          ...sides(difference),
        })),
        ...earlier.map((item) => ({ ...item, gain: -item.gain, loss: -item.loss })),
      ];
    })
    .reduce(netted, []);
}

/** Keeps one item for each document. */
function netted(items, item) {
  const same = items.find((other) =>
    ['account', 'currency', 'day', 'document'].every((key) => other[key] === item[key]),
  );
  if (!same) return [...items, item];
  [same.gain, same.loss] = [same.gain + item.gain, same.loss + item.loss];
  return items;
}

function entriesFor(due, { kind, summarize, glDate, runDate, closedThrough, gainsAccount, lossesAccount }) {
  const keyOf = ({ account, currency, day, document }) =>
    JSON.stringify(
      summarize && kind === 'realized' ? [account, currency, null, null] : [account, currency, day, document],
    );
  return Object.entries(tally(due.map((item) => ({ ...item, key: keyOf(item) })))).flatMap(
    ([key, [gain, loss]]) => {
      const [account, currency, date, document] = JSON.parse(key);
      const day = Math.max(glDate ?? date ?? runDate, (closedThrough ?? 0) + 1);
      const entry = (kind, glDate, sign) => {
        const debits = [
          [account, gain - loss],
          [gainsAccount, -gain],
          [lossesAccount, loss],
        ].filter(([, debit]) => debit !== 0n);
        const lines = debits.map(([glAccount, debit]) => ({
          glAccount,
          debit: sides(sign * debit).gain,
          credit: sides(sign * debit).loss,
        }));
        return describe({ kind, account, currency, date, document, glDate, lines });
      };
      return kind === 'realized'
        ? [entry(kind, day, 1n)]
        : [entry(kind, day, 1n), entry('reversal', day + 1, -1n)];
    },
  );
}

function describe({ kind, account, currency, date, document, glDate, lines }) {
  assert.equal(
    lines.reduce((sum, { debit, credit }) => sum + debit - credit, 0n),
    0n,
    'an entry is out of balance',
  );
  const amounts = lines.map(({ glAccount, debit, credit }) => `${glAccount} ${debit} ${credit}`).sort();
  return `${kind} ${account} ${currency} ${date} ${document} on ${glDate}: ${amounts.join(', ')}`;
}
