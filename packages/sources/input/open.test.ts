import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  readdirSync,
  readlinkSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import { zipOf } from '../../../test/support/zip.js';
import { InputError } from '../../domain/errors/index.js';
import { collect, openFile } from './index.js';

const sha = (content) => createHash('sha256').update(content).digest('hex');
const TEXT = Array.from({ length: 4000 }, (_, n) => `${sha(String(n))}\n`).join('');
const textOf = async (file) => String(await collect(file.bytes(), Infinity));

function saved(content) {
  const path = join(scratch(), 'in');
  writeFileSync(path, content);
  return path;
}

async function contents(path, limits = {}) {
  const texts = {};
  for (const file of await openFile(path, limits)) texts[file.name] = await textOf(file);
  return texts;
}

const PACKINGS = [
  ['plain', TEXT, 'in'],
  ['gzip', gzipSync(TEXT), 'in'],
  ['gzip in two parts', Buffer.concat([gzipSync(TEXT.slice(0, 9)), gzipSync(TEXT.slice(9))]), 'in'],
  ['zip', zipOf({ 'a/ż.csv': TEXT }), 'in/a/ż.csv'],
  ['zip without compression', zipOf({ a: TEXT }, { method: 0 }), 'in/a'],
  ['gzip inside zip', zipOf({ 'a.gz': gzipSync(TEXT) }), 'in/a.gz'],
];

test.each(PACKINGS)('%s has the id, head and bytes of its content', async (_, packed, name) => {
  const [file, ...others] = await openFile(saved(packed));
  expect([file.name, others]).toEqual([name, []]);
  expect(await file.id()).toBe(sha(TEXT).slice(0, 32));
  expect(String(file.head)).toBe(TEXT.slice(0, 65_536));
  expect([await textOf(file), await textOf(file)]).toEqual([TEXT, TEXT]);
});

test('a zip file gives its members without folders and litter', async () => {
  const zip = zipOf({ 'd/': '', 'd/a': '1', '__MACOSX/d/._a': 'x', 'd/.DS_Store': 'x', b: '2' });
  expect(await contents(saved(zip))).toEqual({ 'in/d/a': '1', 'in/b': '2' });
});

test('a workbook is one file, also inside a zip file', async () => {
  const workbook = zipOf({ '[Content_Types].xml': '<a/>', 'xl/workbook.xml': '<b/>' });
  for (const content of [workbook, zipOf({ 'book.xlsx': workbook })]) {
    expect((await openFile(saved(content))).map(({ head }) => head)).toEqual([workbook]);
  }
});

describe('refuses', () => {
  const flipped = zipOf({ a: 'abcdef' }, { method: 0 }).fill('x', 32, 33);
  const zeros = Buffer.alloc(65 * 2 ** 20);
  test.each([
    ['an empty file', '', {}, 'in: is empty'],
    ['an empty gzip file', gzipSync(''), {}, 'in: is empty'],
    ['an empty member', zipOf({ a: '1', b: '' }), {}, 'in/b: is empty'],
    ['an empty zip file', zipOf({}), {}, 'without files'],
    ['gzip cut short', gzipSync(TEXT).subarray(0, -4), {}, 'damaged or cut short'],
    ['zip cut short', zipOf({ a: TEXT }).subarray(0, -30), {}, 'damaged zip file'],
    ['a wrong checksum', flipped, {}, 'in/a: is damaged'],
    ['a member larger than declared', zipOf({ a: TEXT }, { declaredSize: 10 }), {}, 'in/a: is damaged'],
    ['encryption', zipOf({ a: TEXT }, { flags: 1 }), {}, 'is encrypted'],
    ['another compression', zipOf({ a: TEXT }, { method: 12 }), {}, 'zip method 12'],
    ['a large file', TEXT, { fileBytes: 1000 }, 'larger than the limit of 1000 bytes'],
    ['many members', zipOf({ a: '1', b: '2' }), { members: 1 }, 'has 2 members, and the limit is 1'],
    ['a large zip content', zipOf({ a: TEXT, b: TEXT }), { unpackedBytes: 300_000 }, 'unpacks to more'],
    ['a large gzip content', gzipSync(TEXT), { unpackedBytes: 200_000 }, 'unpacks to more'],
    [
      'gzip members that add up',
      zipOf({ a: gzipSync(TEXT), b: gzipSync(TEXT) }),
      { unpackedBytes: 400_000 },
      'unpacks to more',
    ],
    ['a gzip bomb', gzipSync(zeros), {}, '500 times its size'],
    ['a zip bomb', zipOf({ a: '0' }, { declaredSize: 2 ** 31 }), {}, '500 times its size'],
  ])('%s', async (_, content, limits, message) => {
    const error = await contents(saved(content), limits).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  });

  test('a missing file and a folder', async () => {
    await expect(openFile(join(scratch(), 'none'))).rejects.toThrow('none: there is no such file');
    await expect(openFile(scratch())).rejects.toThrow('is a folder');
  });
});

describe('notices a file that', () => {
  const CHANGED = 'in: changed while it was being read';

  test.each([
    ['grew after it was opened', (path) => appendFileSync(path, 'more')],
    ['was removed', (path) => rmSync(path)],
  ])('%s', async (_, change) => {
    const path = saved(TEXT);
    const [file] = await openFile(path);
    change(path);
    await expect(textOf(file)).rejects.toThrow(CHANGED);
    await expect(file.id()).rejects.toThrow(CHANGED);
  });

  test('shrank during a pass', async () => {
    const path = saved(TEXT);
    const [file] = await openFile(path);
    const pass = async () => {
      for await (const chunk of file.bytes()) writeFileSync(path, chunk);
    };
    await expect(pass()).rejects.toThrow(CHANGED);
  });

  test.each([
    ['in its head', false, `x${TEXT.slice(1)}`],
    ['after it was hashed', true, `${TEXT.slice(0, -1)}x`],
  ])('kept its size and time but changed %s', async (_, hashed, text) => {
    const path = saved(TEXT);
    utimesSync(path, 1000, 1000);
    const [file] = await openFile(path);
    if (hashed) await file.id();
    writeFileSync(path, text);
    utimesSync(path, 1000, 1000);
    await expect(textOf(file)).rejects.toThrow(CHANGED);
  });
});

test.skipIf(process.platform === 'win32')('a pipe is held in memory, up to a limit', async () => {
  const path = join(scratch(), 'pipe');
  execFileSync('mkfifo', [path]);
  const [[file]] = await Promise.all([openFile(path), writeFile(path, gzipSync(TEXT))]);
  expect([await textOf(file), await textOf(file)]).toEqual([TEXT, TEXT]);

  const writing = writeFile(path, 'abcdef');
  await expect(openFile(path, { pipeBytes: 5 })).rejects.toThrow('a pipe may bring 5 bytes');
  await writing;
});

test.skipIf(!existsSync('/proc/self/fd')).each(PACKINGS)(
  '%s leaves no descriptor open',
  async (_, packed) => {
    const path = saved(packed);
    const isOurs = (fd) => existsSync(fd) && readlinkSync(fd) === path;
    const open = () => readdirSync('/proc/self/fd').filter((fd) => isOurs(`/proc/self/fd/${fd}`));
    const [file] = await openFile(path);
    expect(open()).toEqual([]);
    await collect(file.bytes(), 1);
    expect(open()).toEqual([]);
    await file.id();
    expect(open()).toEqual([]);
  },
);

test('a damaged archive gives its true content or an InputError', async () => {
  const text = TEXT.slice(0, 300);
  const archives = [gzipSync(text), zipOf({ a: text, b: text }), zipOf({ a: gzipSync(text) }, { method: 0 })];
  const path = saved('');
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(
    fc.constantFrom(...archives),
    damage,
    fc.nat(3),
    async (archive, hits, cut) => {
      const bytes = Buffer.from(archive);
      // The first bytes stay, or it would rightly be read as a plain file.
      for (const [at, byte] of hits) bytes[4 + (at % (bytes.length - 4))] = byte;
      writeFileSync(path, cut === 3 ? bytes.subarray(0, 4 + (hits[0][0] % bytes.length)) : bytes);
      const result = await contents(path).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
      else expect(new Set(Object.values(result))).toEqual(new Set([text]));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 500) });
});
