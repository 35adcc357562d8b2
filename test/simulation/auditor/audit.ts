import assert from 'node:assert/strict';
import { auditDifferences } from './differences.js';
import { auditJournal } from './journal.js';
import { auditRecords, followMovements } from './records.js';

/** Throws unless the topics hold exactly what the users' files and requests should have brought. */
export function audit(topics, told, note) {
  auditRecords(topics, told);
  const partitions = followMovements(topics['fx.movements'], told);
  const runIds = partitions.map((runs) => runs.map(({ request }) => request.runId));
  for (const ids of runIds) assert.deepEqual(ids, runIds[0], 'every partition has the runs in one order');
  for (const runId of told.runs.keys()) assert(runIds[0].includes(runId), `run ${runId} is lost`);

  const controlsIn = (events) =>
    events.filter(({ type }) => ['close', 'reopen', 'cashAccounts'].includes(type));
  for (const events of topics['fx.movements'])
    assert.deepEqual(
      controlsIn(events),
      controlsIn(topics['lotstream.audit'][0] ?? []),
      'the audit trail has every control',
    );
  const closes = controlsIn(topics['fx.movements'][0]).map(({ through }) => through * 86_400_000);
  for (const day of told.closed)
    assert(
      closes.some((through) => through >= Date.parse(day)),
      `the close of ${day} is lost`,
    );

  const entryIds = topics['gl.entries'].flat().map(({ id }) => id);
  assert.equal(new Set(entryIds).size, entryIds.length, 'an entry is posted twice');
  partitions.forEach((runs, partition) => {
    const of = (topic) => topics[topic][partition];
    auditDifferences(of('fx.differences'), runs, note);
    auditJournal({ entries: of('gl.entries'), proofs: of('gl.proofs'), outcomes: of('gl.runs') }, runs, note);
  });
}
