import assert from 'node:assert/strict';
import { balancesOf, describe, entriesFor, firstOpenDay, reversalOf } from './entries.js';
import { sides } from './tally.js';

const of = (topic, id) => topic.filter(({ runId }) => runId === id);
const isSameLedger = (a, b) => a.account === b.account && a.currency === b.currency;

/** Every run shows or posts just what is due: what the model works out, less what stands posted. */
export function auditJournal({ entries, proofs, outcomes }, runs, note) {
  const runIds = runs.map(({ request }) => request.runId);
  assert.deepEqual(
    outcomes.map(({ runId }) => runId),
    runIds,
    'each run has one outcome',
  );
  assert(
    entries.every(({ runId }) => runIds.includes(runId)),
    'an entry belongs to no run',
  );
  const [postedProofs, reversedRuns] = [new Set(), new Set()];
  let [posted, postable] = [[], new Map()];

  /** The run whose options decide the entries; nothing if this one must be refused. */
  function basisOf(run) {
    const { mode, proofId, checkId, reverses } = run.request;
    const proof = runs.find(({ request }) => request.runId === proofId);
    if (reversedRuns.has(reverses) || postedProofs.has(proofId)) return undefined;
    if (runs.some(({ request }) => request.runId === reverses && request.reverses)) return undefined;
    if (proof && proof.closes !== run.closes) return note('a close makes a proof stale');
    if (
      posted.some((item) => item.runId === reverses && posted.some((later) => later.earlier.includes(item)))
    )
      return note('a reversal waits for a later run');
    return mode === 'final' && proof ? postable.get(checkId ?? proofId) : run;
  }

  runs.forEach((run, index) => {
    const { runId, mode, proofId, reverses } = run.request;
    const isFinal = mode === 'final';
    const [made, stray] = (isFinal ? [entries, proofs] : [proofs, entries]).map((topic) => of(topic, runId));
    const basis = basisOf(run);
    const due = basis && !reverses ? dueIn(basis, posted, note) : [];
    const expected =
      basis && reverses
        ? of(entries, reverses).map((entry) => reversalOf(entry, basis))
        : due.flatMap((items) => entriesFor(items, basis));
    assert.deepEqual(stray, [], `run ${runId} wrote to the wrong topic`);
    assert.deepEqual(made.map(describe).sort(), expected.map(describe).sort(), `the entries of run ${runId}`);
    assert.deepEqual(
      [outcomes[index].status, outcomes[index].entries],
      [basis ? 'done' : 'stale', made.length],
      `run ${runId}`,
    );

    if (!isFinal) return void postable.set(runId, basis);
    postable = new Map();
    if (proofId) note(basis ? 'a reviewed proof is posted' : 'a proof is overtaken');
    if (!basis) return;
    for (const entry of made) {
      assert(entry.glDate > run.closedThrough, `${entry.id} is dated in a closed period`);
      note(`${entry.kind} entry ${reverses ? 'reversed' : 'posted'}`);
      if (entry.isPriorPeriod) note('a prior period is adjusted');
      if (
        entry.lines.some(({ role, glAccount }) => role === 'gains' && glAccount !== run.request.gainsAccount)
      )
        note('an earlier account is adjusted');
    }
    if (proofId) {
      assert.deepEqual(
        made.map(describe),
        of(proofs, proofId).map(describe),
        `run ${runId} posts what was not reviewed`,
      );
      postedProofs.add(proofId);
    }
    if (reverses) {
      const lines = [...of(entries, reverses), ...made].flatMap((entry) => entry.lines);
      assert.deepEqual(balancesOf(lines), {}, `run ${reverses} does not net to nothing`);
      reversedRuns.add(reverses);
      posted = posted.filter((item) => item.runId !== reverses);
    }
    // Only an entry settles, and a summary that comes to nothing makes none.
    for (const item of due.flat())
      if (made.some((entry) => isSameLedger(entry, item))) posted.push({ ...item, runId });
  });
  auditEnd(entries, runs.at(-1));
}

/** For each ledger, an item for each document that has something due. */
function dueIn(run, posted, note) {
  const { kind, account, currency, cutOff, glDate, gainsAccount, lossesAccount } = run.request;
  const isSelected = (ledger) =>
    (account ?? ledger.account) === ledger.account && (currency ?? ledger.currency) === ledger.currency;
  return run.ledgers.filter(isSelected).map(({ asOf, ...ledger }) => {
    const { differences, unrealized, isBlocked } = asOf(cutOff ?? Infinity);
    if (
      isBlocked ||
      run.keptOut.includes(`${ledger.account}/${ledger.currency}`) ||
      (kind === 'unrealized' && unrealized === undefined)
    )
      return note('a ledger is blocked') ?? [];
    const standing = posted.filter((item) => item.kind === kind && isSameLedger(item, ledger));
    const accounts = {
      cash: run.cashAccounts[ledger.account] ?? ledger.account,
      gains: gainsAccount ?? '',
      losses: lossesAccount ?? '',
    };
    const itemOf = (about, current, earlier) => {
      const net = (side) =>
        current.reduce((sum, each) => sum + sides(each)[side], 0n) -
        earlier.reduce((sum, item) => sum + item[side], 0n);
      return { kind, ...ledger, ...about, accounts, earlier, gain: net('gain'), loss: net('loss') };
    };
    const items = [];
    if (kind === 'unrealized') {
      const asked = glDate ?? cutOff;
      const dated = Math.max(asked, firstOpenDay(run));
      const wasClosedSince = dated > asked && standing.some((item) => item.dated === asked);
      const earlier = standing.filter((item) =>
        wasClosedSince ? [item.asked, item.dated].includes(asked) : item.dated === dated,
      );
      items.push(itemOf({ day: cutOff, document: null, asked, dated }, [unrealized], earlier));
    } else {
      for (const { day, document } of [
        ...differences,
        ...standing.filter((item) => item.day <= (cutOff ?? Infinity)),
      ]) {
        const isSame = (other) => other.day === day && other.document === document;
        const current = differences.filter(isSame).map(({ difference }) => difference);
        if (!items.some(isSame)) items.push(itemOf({ day, document }, current, standing.filter(isSame)));
      }
    }
    return items.filter(({ gain, loss }) => gain !== 0n || loss !== 0n);
  });
}

/** Whatever happened on the way, the books end as one clean run would leave them, and no account is overdrawn. */
function auditEnd(entries, last) {
  for (const { asOf, ...ledger } of last.ledgers) {
    const { differences, isBlocked } = asOf(Infinity);
    const lines = entries.filter((entry) => isSameLedger(entry, ledger)).flatMap((entry) => entry.lines);
    for (const [role, side, sign] of isBlocked
      ? []
      : [
          ['gains', 'gain', -1n],
          ['losses', 'loss', 1n],
        ]) {
      const balances = Object.values(balancesOf(lines.filter((line) => line.role === role))).map(
        (balance) => sign * balance,
      );
      const valued = differences.reduce((sum, { difference }) => sum + sides(difference)[side], 0n);
      assert.equal(
        balances.reduce((sum, balance) => sum + balance, 0n),
        valued,
        `the ${role} of ${ledger.account}`,
      );
      assert(
        balances.every((balance) => balance > 0n),
        `more ${role} were taken back from an account than it had`,
      );
    }
  }
}
