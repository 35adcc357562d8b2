import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ENCODINGS } from '../../../test/support/encodings.js';
import { chunksOf, overwrite } from '../../../test/support/forms.js';
import { InputError, MAX_LINE_LENGTH, decodeGactMessage, encodeRecord, splitGactMessages } from './index.js';

const message = (referenceNumber, description1 = 'SOCIÉTÉ') =>
  encodeRecord('GACT', 'message', {
    messageDate: '2025-03-14',
    messageTime: '093000',
    accountNumber: '7AB0000011',
    referenceNumber,
    description1,
    netAmount: '-12.5',
  });

/** For each piece of the stream, its line and its reference or what is wrong with it. */
async function outcomes(content, chunkSize = 1000) {
  const found = [];
  for await (const texts of splitGactMessages(chunksOf(content, chunkSize))) {
    for (const { line, text } of texts) {
      expect(text.length).toBeLessThanOrEqual(MAX_LINE_LENGTH + 1);
      try {
        found.push(`${line} ${decodeGactMessage(text, { file: '-', line }).fields.referenceNumber}`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        found.push(`${line} ${error.reason.split(':')[0]}`);
      }
    }
  }
  return found;
}

describe.each(Object.entries(ENCODINGS))('in %s', (_, encode) => {
  test.each(['', '\n', '\r\n'])('a message from a queue may end in %j', (lineEnd) => {
    expect(decodeGactMessage(encode(message('D1') + lineEnd), { file: 'queue', line: 7 })).toMatchObject({
      recordType: 'message',
      line: 7,
      key: '7AB000001',
      raw: message('D1'),
      fields: { description1: 'SOCIÉTÉ', netAmount: '-12.50' },
    });
  });

  test.each(['', '\n', '\r\n', '\r'])(
    'bad messages spoil no others in a stream with %j between',
    async (between) => {
      const stream = [
        'NOISE',
        message('D1'),
        message('CUT', 'A').slice(0, 750),
        message('D2'),
        overwrite(message('BAD'), 1040, 'O'),
        'A'.repeat(100_000),
        message('D3'),
        message('CUT').slice(0, 917),
      ];
      for (const chunkSize of [61, 1667, 1_000_000]) {
        expect(await outcomes(encode(stream.join(between)), chunkSize)).toEqual([
          '1 the message is cut short',
          '2 D1',
          '3 the message is cut short',
          '4 D2',
          '5 expected digits, found "O" at 1040',
          '6 the line is longer than the limit of 16384 characters',
          '7 D3',
          '8 the message is cut short',
        ]);
      }
    },
  );
});

test('a message is given before anything after it comes', async () => {
  async function* live() {
    yield Buffer.from(message('D1'));
    throw new Error('the splitter waited for more');
  }
  expect((await splitGactMessages(live()).next()).value).toEqual([{ line: 1, text: message('D1') }]);
});

test('accents padded by bytes, blank lines and a closing Ctrl-Z are no faults', async () => {
  const byBytes = message('D1', 'É').replace('É ', 'É');
  expect(await outcomes(`${byBytes}${byBytes}`, 1)).toEqual(['1 D1', '2 D1']);
  expect(await outcomes(`\n${byBytes}\n\n${message('D2')}\n\x1a`, 1)).toEqual(['2 D1', '4 D2']);
  expect(await outcomes('')).toEqual([]);
});

test('an empty or oversized value from a queue is refused', () => {
  const place = { file: 'queue' };
  expect(() => decodeGactMessage(Buffer.alloc(0), place)).toThrow(
    'queue: the message is cut short: it has 0',
  );
  expect(() => decodeGactMessage(Buffer.alloc(1_000_000, 'A'), place)).toThrow('longer than the limit');
  expect(() => decodeGactMessage(Buffer.from(`${message('D1')}\n${message('D2')}`), place)).toThrow(
    'too long',
  );
});

test('whatever bytes lie between messages, each of them comes out once', async () => {
  const noise = fc.uint8Array({ maxLength: 3000, size: 'max' });
  const survive = fc.asyncProperty(
    noise,
    noise,
    fc.integer({ min: 20, max: 4000 }),
    async (one, two, size) => {
      const stream = Buffer.concat(
        [message('D1'), one, message('D2'), two, message('D3')].map((x) => Buffer.from(x)),
      );
      const references = (await outcomes(stream, size)).flatMap(
        (outcome) => /^\d+ (D\d)$/.exec(outcome)?.[1] ?? [],
      );
      expect(references).toEqual(['D1', 'D2', 'D3']);
      expect(() => decodeGactMessage(Buffer.from(one), { file: 'queue' })).toThrow(InputError);
    },
  );
  await fc.assert(survive, { seed: 5, numRuns: 200 });
});
