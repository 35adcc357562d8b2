import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ENCODINGS } from '../../../test/support/encodings.js';
import { overwrite, readWhole, sampleOf, sourceOf } from '../../../test/support/forms.js';
import { FORMS, InputError, isPershing, readPershing } from './index.js';

const [header, a, c, a2, c2, trailer] = sampleOf('FT90').split('\n');
const [message] = sampleOf('GACT').split('\n');

test.each([
  [[header, a, c, a2, c2], 'in line 5: the file is cut short: it ends here, without its trailer'],
  [
    [header, a, c.slice(0, 54), trailer],
    'in line 3: the record is cut short: it has 54 characters, where FT90 has 250',
  ],
  [
    [header, ` ${a}`, trailer],
    'in line 2: the record is too long: it has 251 characters, where FT90 has 250',
  ],
  [[header, a, c, a2, c2, trailer.slice(0, 115)], 'in line 6: the trailer is cut short'],
  [[header.slice(0, 104), a], 'in line 1: the header is cut short'],
  [[header.slice(0, 30)], 'in line 1: the file is cut short in its header'],
  [
    [header, a, c, trailer],
    'in line 4, positions 106-115 (recordCount): the trailer counts 4 detail records, but the file has 2',
  ],
  [[header, overwrite(trailer, 106, '          ')], 'expected the number of detail records'],
  [[header, a, c, a2, c2, trailer, a], 'in line 7: the file goes on after its trailer'],
  [[header, a, c, a2, c2, trailer, header], 'in line 7: a second header'],
  [[header, a, header], 'in line 3: a second header'],
  [[a, c, a2, c2, trailer], 'in line 1: expected the header of a Pershing file'],
  [
    [overwrite(header, 47, '14/03/2025')],
    '47-56 (dataDate): expected a date, but 14/03/2025 is no calendar day',
  ],
  [[overwrite(header, 47, '2025-03-14')], '47-56 (dataDate): expected a date as MM/DD/CCYY'],
  [
    [overwrite(header, 19, 'GLOBAL CUST POS   '), a],
    `in line 1, positions 19-36: this is Pershing's "GLOBAL CUST POS" file, a form that lotstream has no layout for`,
  ],
  [[header, overwrite(a, 3, ' ')], 'in line 2: expected a record type, found a blank at 3'],
  [[header, overwrite(a, 1, 'TI9')], 'in line 2, positions 1-2: expected the transaction code'],
  [[message, message.slice(0, 917)], 'in line 2: the message is cut short: it has 917 characters'],
  [[message.slice(5), message], 'in line 1: the message is cut short'],
  [
    [overwrite(message, 11, '00000000')],
    'in line 1, positions 11-18 (messageDate): expected a date, found none',
  ],
])('refusal %#', async (lines, reason) => {
  const content = Buffer.from(`${lines.join('\n')}\n`);
  expect(isPershing(content)).toBe(true);
  await expect(readWhole(content)).rejects.toThrow(reason);
});

describe.each(FORMS.filter((form) => !['ACMM', 'GACT'].includes(form)))('%s', (form) => {
  test('cut short anywhere is refused as such', async () => {
    for (const sample of [sampleOf(form).trimEnd(), sampleOf(form).replaceAll('\n', '')]) {
      const step = Math.ceil(sample.length / 61);
      for (let length = sample.length - 1; length > 8; length -= step) {
        await expect(readWhole(sample.slice(0, length)), `at ${length}`).rejects.toThrow('cut short');
      }
    }
  });
});

test.each(FORMS.filter((form) => form !== 'GACT'))(
  '%s without its header and trailer is still known',
  (form) => {
    const details = sampleOf(form).split('\n').slice(1, -2);
    for (const lineEnd of ['\n', '']) expect(isPershing(Buffer.from(details.join(lineEnd)))).toBe(true);
  },
);

test.each([
  '',
  'date,account,amount\n2025-01-02,7AB000001,5\n',
  'GACT,date,amount\n',
  'date,memo\n2025-01-02,BOF PERSHING\n',
  `20250102,${'7'.repeat(122)}X,5\n`,
])('%j is not taken for a Pershing file', (text) => {
  for (const encode of Object.values(ENCODINGS)) expect(isPershing(encode(text))).toBe(false);
});

test.each(['FT90', 'DESC', 'GACT'])('an endless line in %s is refused without being read', async (form) => {
  const start = `${sampleOf(form).split('\n')[0]}\n`;
  const filler = Buffer.alloc(65_536, 'A');
  let chunks = 0;
  const file = await readPershing({
    ...sourceOf(start + filler.toString()),
    async *bytes() {
      for (yield Buffer.from(start); ++chunks < 1000;) yield filler;
    },
  });
  const readThrough = async () => {
    for await (const records of file.records()) expect(records).toHaveLength(1);
  };
  await expect(readThrough()).rejects.toThrow(
    'in line 2: the line is longer than the limit of 16384 characters',
  );
  expect(chunks).toBeLessThan(5);
});

test('damaged files end in records or in an InputError that quotes none of their text', async () => {
  const noise = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom('\n', '\r', ' ', 'É', '\x1a', '\uFEFF', '-', '}', '99', 'EOF      PERSHING', 'GACT'),
  );
  const damage = fc.record({ at: fc.nat(), drop: fc.constantFrom(null, null, 0, 1, 133, 250, 9999), noise });
  const outcomes = { read: 0, refused: 0 };

  const endsWell = fc.asyncProperty(
    fc.constantFrom(...FORMS),
    fc.constantFrom(...Object.values(ENCODINGS)),
    fc.constantFrom('\n', '\r\n', ''),
    fc.array(damage, { minLength: 1, maxLength: 3 }),
    fc.integer({ min: 50, max: 5000 }),
    async (form, encode, lineEnd, damages, chunkSize) => {
      let bytes = encode(sampleOf(form).replaceAll('\n', lineEnd));
      for (const { at, drop, noise } of damages) {
        const [start, added] = [at % (bytes.length + 1), Buffer.from(noise)];
        bytes = Buffer.concat([
          bytes.subarray(0, start),
          added,
          bytes.subarray(start + (drop ?? added.length)),
        ]);
      }
      const isKnown = isPershing(bytes);
      const outcome = await readWhole(bytes, chunkSize).catch((error) => error);
      if (outcome instanceof Error) {
        outcomes.refused++;
        expect(outcome).toBeInstanceOf(InputError);
        // The samples' names are runs of random capitals.
        expect(outcome.reason.replace(/"(BOF +PERSHING|.*" file)/, '')).not.toMatch(/[A-Z]{7}/);
      } else {
        outcomes.read++;
        expect(isKnown).toBe(true);
        expect(outcome).toEqual(await readWhole(bytes));
      }
    },
  );
  await fc.assert(endsWell, { seed: 5, numRuns: 2000 });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(50);
});
