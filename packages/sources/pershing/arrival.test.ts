import { describe, expect, test } from 'vitest';
import { ENCODINGS } from '../../../test/support/encodings.js';
import { overwrite, readWhole, sampleOf } from '../../../test/support/forms.js';
import { FORMS, decodeRecord, encodeFile, encodeRecord, isPershing } from './index.js';

const facts = { dataDate: '2025-03-14' };
const joined = (text) => text.replaceAll('\n', '');
const trimmed = (text) => text.replace(/ +$/gm, '');

const LINE_ENDS = {
  LF: (text) => text,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'CRLF converted twice': (text) => text.replaceAll('\n', '\r\r\n'),
  'no line ends': joined,
  'one line end, at the end': (text) => `${joined(text)}\r\n`,
  'no last line end': (text) => text.slice(0, -1),
  'a closing Ctrl-Z': (text) => `${text}\x1a`,
  'Ctrl-Z right after the last record': (text) => `${text.slice(0, -1)}\x1a`,
  'no line ends and Ctrl-Z': (text) => `${joined(text)}\x1a`,
  'blank lines at the end': (text) => `${text}\n   \r\n\n`,
  'blanks after each line': (text) => text.replaceAll('\n', '   \n'),
  'trailing blanks trimmed': trimmed,
};

describe.each(Object.entries(ENCODINGS))('in %s', (_, encode) => {
  test.each(Object.entries(LINE_ENDS))('every form reads the same with %s', async (_, save) => {
    for (const form of FORMS) {
      const saved = encode(save(sampleOf(form)));
      expect(isPershing(saved), form).toBe(true);
      expect(await readWhole(saved, 333), form).toEqual(await readWhole(sampleOf(form)));
    }
  });
});

test("the mainframe's new line ends a line, in EBCDIC and after conversion", async () => {
  const text = sampleOf('FT90').replaceAll('\n', '\x85');
  for (const encoding of ['EBCDIC', 'UTF-8', 'UTF-16LE']) {
    expect(await readWhole(ENCODINGS[encoding](text), 1)).toEqual(await readWhole(sampleOf('FT90')));
  }
});

test('blank lines between records are skipped, and line numbers stay true', async () => {
  const { records } = await readWhole(`\n${sampleOf('FT90').replaceAll('\n', '\n\n')}`);
  expect(records.map(({ line }) => line)).toEqual([4, 6, 8, 10]);
});

test('files of messages may be joined, each with its byte-order mark', async () => {
  const { records } = await readWhole(`\uFEFF${sampleOf('GACT')}`.repeat(2));
  expect(records.map(({ fields }) => fields.sequenceNumber)).toEqual([1, 2, 1, 2]);
});

describe('accents shift no later field', () => {
  const byCharacters = (name, width) => name.padEnd(width + name.length - [...name].length);
  const byBytes = (name, width) => name.padEnd(width - Buffer.byteLength(name) + name.length);

  const PLACES = [
    ['FT90', 2, 'customerDetails', 148, 25],
    ['GACT', 1, 'description1', 1275, 20],
    ['DESC', 4, 'description5', 102, 20],
    ['APPX', 2, 'description', 15, 30],
    ['CAPS', 2, 'accountName', 32, 32],
    ['CAPS', 3, 'description', 17, 40],
    ['CAPS', 6, 'masterClientName', 26, 32],
  ];

  async function expectName(name, pad, encoding, saves) {
    for (const [form, line, field, from, width] of PLACES) {
      const lines = sampleOf(form).split('\n');
      const before = lines[line - 1];
      lines[line - 1] = before.slice(0, from - 1) + pad(name, width) + before.slice(from - 1 + width);
      const expected = (await readWhole(sampleOf(form))).records.map((record) =>
        record.line === line ? { ...record.fields, [field]: name.normalize() } : record.fields,
      );
      for (const save of saves) {
        const { records } = await readWhole(ENCODINGS[encoding](save(lines.join('\n'))), 7);
        const again = records.map(({ raw }) => decodeRecord(form, raw, { file: 'in' }));
        expect(records.map(({ fields }) => fields)).toEqual(expected);
        expect(again.map(({ fields }) => fields)).toEqual(expected);
      }
    }
  }

  const saves = [LINE_ENDS.LF, LINE_ENDS.CRLF, LINE_ENDS['CRLF converted twice'], joined, trimmed];

  test.each(Object.keys(ENCODINGS))('in %s, padded by characters', async (encoding) => {
    for (const name of ['É', 'ÉÜ', 'JOSÉ MÜLLER NUÑEZ'])
      await expectName(name, byCharacters, encoding, saves);
  });

  test.each(['É', 'ÉÜ', 'JOSÉ MÜLLER', 'ŁÓDŹ €', '東京 𠮷'])(
    '"%s" in UTF-8, by bytes or characters',
    async (name) => {
      await expectName(name, byBytes, 'UTF-8', saves);
      await expectName(name, byCharacters, 'UTF-8', saves);
    },
  );

  test.each(['JOSÉ’S', 'ŠKODA € “A”'])('"%s" in Windows-1252', async (name) => {
    await expectName(name, byCharacters, 'Windows-1252', saves);
  });

  test('a trimmed line that can be cut in two ways is refused', async () => {
    const line = encodeRecord('CAPS', '2', { symbol: 'É', description: 'SOCIETE', stateCode: 'FRA' });
    await expect(readWhole(trimmed(encodeFile('CAPS', facts, [line])))).rejects.toThrow(
      'in line 2: the record has accents and has lost its trailing blanks',
    );
  });
});

test.each(FORMS)('%s may have no detail records', async (form) => {
  const empty = encodeFile(form, facts, []);
  for (const content of [empty, joined(empty)]) expect((await readWhole(content)).records).toEqual([]);
});

test('ACMM may have no trailer', async () => {
  const sample = sampleOf('ACMM');
  const content = sample.slice(0, sample.indexOf('EOF'));
  for (const save of [LINE_ENDS.LF, joined, LINE_ENDS['no last line end']]) {
    expect(await readWhole(save(content))).toEqual(await readWhole(sample));
  }
});

test("PTD1's title may be spelled either way, and GMON's trailer as printed", async () => {
  const ptd1 = sampleOf('PTD1').replaceAll('DWNLDA  ', 'DOWNLOAD');
  const gmon = sampleOf('GMON').replace(/(EOF.*MONEYL)I/, '$1E');
  expect((await readWhole(ptd1)).form).toBe('PTD1');
  expect((await readWhole(gmon)).records).toHaveLength(18);
});

test.each([
  ['GMON', 0, 119, 'REFRESHED', 'refresh'],
  ['FT90', 0, 119, 'UPDATED', 'update'],
  ['DESC', 9, 116, ' REFRESHED', 'refresh'],
  ['DESC', 9, 116, ' UPDATED', 'update'],
  ['SETD', 0, 119, '', 'update'],
  ['SETF', 0, 119, '', 'refresh'],
  ['AMSI', 0, 119, '', null],
])(
  '%s with line %i at %i saying "%s" is a delivery of kind %s',
  async (form, index, position, word, delivery) => {
    const lines = sampleOf(form).split('\n');
    lines[index] = overwrite(lines[index], position, word);
    expect((await readWhole(lines.join('\n'))).delivery).toBe(delivery);
    expect((await readWhole(encodeFile(form, { ...facts, delivery }, []))).delivery).toBe(delivery);
  },
);
