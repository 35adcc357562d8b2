import { expect, test } from 'vitest';
import { firm } from '../../../test/support/embedded.js';
import { FILES } from '../../streams/events/ingest.js';
import { SET_ASIDE } from '../../streams/events/set-aside.js';
import { pack } from '../../streams/log/batch.js';
import { readAll } from '../../streams/pipeline/index.js';
import { setAside } from './set-aside.js';

test('a record that may be ours needs force, and only the record that was named is passed', async () => {
  const { pipeline } = await firm();
  const unknownSchema = { key: null, value: Buffer.from([0, 0, 0, 3, 231, 1]) };
  await pipeline.publish((_, transaction) =>
    transaction.append(FILES.name, 0, pack([unknownSchema, unknownSchema])),
  );
  const decide = (offset, force) =>
    setAside(pipeline, { topic: FILES, partition: 0, offset, reason: 'a stray test', by: 'ops', force });

  await expect(decide(0, false)).rejects.toThrow('looks like Avro');
  await expect(decide(2, true)).rejects.toThrow('no committed record');
  await expect(readAll(pipeline.log, FILES)).rejects.toThrow('offset 0 cannot be decoded');
  expect([await decide(0, true), await decide(0, true)]).toEqual([true, false]);
  await expect(readAll(pipeline.log, FILES)).rejects.toThrow('offset 1 cannot be decoded');
  await decide(1, true);
  expect(await readAll(pipeline.log, FILES)).toEqual([]);
  expect(await readAll(pipeline.log, SET_ASIDE)).toMatchObject([{ offset: 0, by: 'ops' }, { offset: 1 }]);
});
