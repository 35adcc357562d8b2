import { readFileSync, readdirSync } from 'node:fs';
import avsc from 'avsc';
import { describe, expect, test } from 'vitest';
import { topicNamed } from '../../packages/streams/events/catalogue.js';
import { schemaOf } from '../../packages/streams/events/topic.js';
import { FINAL, firm } from '../support/embedded.js';
import { fiveRows } from '../support/little-ledgers.js';
import { ledgerCsv } from '../support/records.js';
import { fixture } from '../support/scratch.js';

const typeOf = (schema) => avsc.Type.forSchema(schema, { wrapUnions: true });

/** The one topic that may gain branches and symbols. A subscriber must still read the events that use neither. */
const OPEN_ENDED = 'fx.movements';

function withoutAdditions(today, released) {
  const known = JSON.stringify(released);
  today.fields[0].type.length = released.fields[0].type.length;
  return JSON.parse(JSON.stringify(today), (_, schema) =>
    schema?.type === 'enum' && known.includes(`"name":"${schema.name}"`)
      ? { ...schema, symbols: schema.symbols.filter((symbol) => known.includes(`"${symbol}"`)) }
      : schema,
  );
}

describe.for(readdirSync(fixture('stored')))('a subscriber with the schemas of release %s', (release) => {
  const released = JSON.parse(readFileSync(fixture('stored', release, 'schemas.json'), 'utf8'));

  /** Resolving fails for a new symbol or branch, whether or not an event uses it. */
  test.for(Object.keys(released))('can read whatever %s may hold today', (name) => {
    const schema = JSON.parse(schemaOf(topicNamed(name)));
    const today = name === OPEN_ENDED ? withoutAdditions(schema, released[name]) : schema;
    expect(() => typeOf(released[name]).createResolver(typeOf(today))).not.toThrow();
  });

  test('reads a close with its adjustments, a reversal and a refused run, and adds them up rightly', async () => {
    const books = await firm();
    const me = { by: 'me', reason: 'a test' };
    await books.drop(fiveRows());
    await books.drop('date,currency,rate\n2025-01-31,EUR,1.10\n');
    const { runId } = await books.run(FINAL);
    await books.client.reverse(runId, me, 'final');
    await books.run({ ...FINAL, summarize: true, glDate: '2025-01-31' });
    await books.run({ ...FINAL, kind: 'unrealized', cutOff: '2025-01-31' });
    await books.client.close({ through: '2025-01-31' }, me);
    await books.drop(ledgerCsv([['2025-01-05', 'D0', '400.00', '480.00']]));
    await books.run(FINAL);
    await books.client.setFourEyes(true, me);
    await books.client.run(FINAL);

    const { log } = books.pipeline;
    async function read(name) {
      const reader = typeOf(released[name]);
      const events = [];
      for await (const { records } of log.read(name, 0, {
        from: 0,
        until: (await log.bounds(name, 0)).end,
      })) {
        for (const { value } of records) {
          const writer = typeOf(JSON.parse(await log.registry.schema(value.readUInt32BE(1))));
          events.push(reader.fromBuffer(value.subarray(5), reader.createResolver(writer)));
        }
      }
      return events;
    }
    for (const name of ['fx.differences', 'gl.proofs', 'ingest.files', 'ledger.rows'])
      expect((await read(name)).length, name).toBeGreaterThan(1);
    expect((await read('gl.runs')).at(-1)).toMatchObject({ status: 'stale', entries: 0 });
    const realized = (await read('gl.entries')).filter(({ kind }) => kind === 'realized');
    const sum = (field) =>
      realized.reduce((total, entry) => total + entry[field].readIntBE(0, entry[field].length), 0) / 1e8;
    expect([sum('gain'), sum('loss')]).toEqual([40, 36]);
  });
});
