import assert from 'node:assert/strict';
import { parse, value } from './model.js';

const DEFAULT_OPTIONS = { startDate: null, includeVoided: false, excludeHeld: false };

const linesOf = (items) => items.map(({ line }) => line).sort((a, b) => a - b);

/** Each record is on its topic once for each time that its file was accepted, or its message sent. */
export function auditRecords(topics, told) {
  const records = ['ledger.rows', 'pershing.gact', 'pershing.gact.dead'].flatMap((name) =>
    topics[name].flat(),
  );
  for (const { fileId } of records) assert(told.inputs.has(fileId), `nobody handed in ${fileId}`);
  for (const { id, rows, isMessage, isBad, least, most } of told.inputs.values()) {
    const found = records.filter(({ fileId }) => fileId === id);
    if (isMessage) {
      assert(found.length >= least && found.length <= most, `message ${id} is there ${found.length} times`);
      continue;
    }
    const history = topics['ingest.files'][0]
      .filter(({ fileId }) => fileId === id)
      .map(({ status }) => status);
    const turns = history.map((_, i) => (isBad ? i === 0 && 'refused' : ['accepted', 'retracted'][i % 2]));
    assert.deepEqual(history, turns, `file ${id} is accepted, retracted or refused twice over`);
    assert(history.length > 0 || !told.accepted.has(id), `file ${id} is lost`);
    assert(history.length > 1 || !told.retracted.has(id), `the retraction of file ${id} is lost`);
    const copies = history.filter((status) => status === 'accepted');
    assert.deepEqual(linesOf(found), linesOf(copies.flatMap(() => rows)), `the records of file ${id}`);
    for (const events of topics['fx.movements']) {
      const marks = events.filter(
        (e) => e.fileId === id && (e.type === 'retract' || e.isRederived === false),
      );
      assert.equal(marks.length, isBad ? 0 : history.length, `the marks of file ${id}`);
    }
  }
}

/** For each partition, the runs in order, each with the ledgers as it must see them. */
export function followMovements(partitions, told) {
  const homes = new Map();
  partitions.forEach((events, partition) => {
    for (const { account } of events.filter(({ type }) => type === 'movement')) {
      assert.equal(homes.get(account) ?? partition, partition, `${account} is on two partitions`);
      homes.set(account, partition);
    }
  });
  // An account that is nowhere is missed everywhere.
  return partitions.map((events, partition) =>
    follow(events, told, (row) => (homes.get(row.account) ?? partition) === partition),
  );
}

function follow(events, told, isHere) {
  const [counting, ledgers, runs, arrived] = [new Map(), new Map(), new Map(), new Set()];
  let [options, arriving] = [{ all: DEFAULT_OPTIONS }, []];
  let [closedThrough, closes, cashAccounts] = [0, 0, {}];
  let [mayBeInQuestion, isBeforeUpgrade] = [false, events.some(({ type }) => type === 'upgrade')];

  function arrive(id, { isRederived }) {
    const input = told.inputs.get(id);
    const movements = arriving.filter(({ fileId }) => fileId === id).sort((a, b) => a.line - b.line);
    arriving = arriving.filter(({ fileId }) => fileId !== id);
    assert.deepEqual(
      movements.map(({ line, account, amount }) => [line, account, amount]),
      input.rows.filter(isHere).map(({ line, account, amount }) => [line, account, parse(amount)]),
      `the movements of ${id} are not whole at its end`,
    );
    if (isRederived) return;
    for (const { account, currency } of movements)
      ledgers.set(`${account}/${currency}`, { account, currency });
    arrived.add(id);
    if (!counting.has(id)) counting.set(id, input);
  }

  function mark(request) {
    assert.deepEqual(arriving, [], `run ${request.runId} falls inside a file`);
    for (const id of told.runs.get(request.runId)?.mustSee ?? [])
      assert(arrived.has(id), `run ${request.runId} misses a file accepted before it was asked for`);
    const [inputs, inForce] = [[...counting.values()], options];
    const run = {
      request,
      closedThrough,
      closes,
      cashAccounts,
      mayBeInQuestion,
      isBeforeUpgrade,
      published: [],
    };
    const valuer = (ledger) => (through) => {
      const published = run.published.filter(
        (each) => each.account === ledger.account && each.currency === ledger.currency,
      );
      return value(inputs, ledger, inForce[ledger.account] ?? inForce.all, through, published);
    };
    run.ledgers = Array.from(ledgers.values(), (ledger) => ({ ...ledger, asOf: valuer(ledger) }));
    runs.set(request.runId, run);
  }

  assert.equal(
    events.findLastIndex(({ type }) => type === 'opened'),
    0,
    'the log is opened once, at its start',
  );
  for (const event of events) {
    if (event.type === 'movement') arriving.push(event);
    if (event.type === 'fileEnd' || event.isLone) arrive(event.fileId, event);
    if (event.type === 'retract') counting.delete(event.fileId);
    if (event.type === 'refresh')
      options = event.account ? { ...options, [event.account]: event } : { all: event };
    if (event.type === 'close') [closedThrough, closes] = [event.through, closes + 1];
    if (event.type === 'reopen') [closedThrough, closes] = [event.from - 1, closes + 1];
    if (event.type === 'cashAccounts') cashAccounts = { ...cashAccounts, ...event.changes };
    if (closedThrough > 0 && ['refresh', 'retract', 'rebuild'].includes(event.type)) mayBeInQuestion = true;
    if (event.type === 'upgrade') isBeforeUpgrade = false;
    // A request is sent again after a commit that went unanswered, and is still one run.
    if (event.type === 'run' && !runs.has(event.request.runId)) mark(event.request);
  }
  return [...runs.values()];
}
