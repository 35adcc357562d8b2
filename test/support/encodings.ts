import iconv from 'iconv-lite';

/** From IBM's chart of code page 037, apart from the reader's own table. */
const EBCDIC_RUNS = {
  '\r': 0x0d,
  '\x85': 0x15,
  '\n': 0x25,
  ' ': 0x40,
  '.<(+|&': 0x4b,
  '-/': 0x60,
  Ñ: 0x69,
  ',%_>?': 0x6b,
  É: 0x71,
  ":#@'=": 0x7a,
  '{ABCDEFGHI': 0xc0,
  '}JKLMNOPQR': 0xd0,
  STUVWXYZ: 0xe2,
  '0123456789': 0xf0,
  Ü: 0xfc,
};

const EBCDIC = new Map(
  Object.entries(EBCDIC_RUNS).flatMap(([run, first]) =>
    [...run].map((character, i) => [character, first + i]),
  ),
);

export const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text) => iconv.encode(text, 'utf-16le'),
  'UTF-16LE with a byte-order mark': (text) => iconv.encode(`\uFEFF${text}`, 'utf-16le'),
  'UTF-16BE': (text) => iconv.encode(text, 'utf-16be'),
  'UTF-16BE with a byte-order mark': (text) => iconv.encode(`\uFEFF${text}`, 'utf-16be'),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  EBCDIC: (text) => Buffer.from([...text].map((character) => EBCDIC.get(character) ?? 0x3f)),
};
