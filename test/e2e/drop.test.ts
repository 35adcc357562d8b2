import {
  appendFileSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { ZipFile } from 'yazl';
import { FILES, LEDGER_ROWS } from '../../packages/streams/events/ingest.js';
import { readAll } from '../../packages/streams/pipeline/index.js';
import { DropFolder } from '../../services/ingestor/drop.js';
import { eventually, user } from '../support/cli.js';
import { firm, quiet } from '../support/embedded.js';
import { ft90File, ledgerCsv } from '../support/records.js';
import { fixture, scratch } from '../support/scratch.js';

const csv = (document) => ledgerCsv([['2025-01-02', document, '10.00', '11.00']]);
const ft90 = (date) => ft90File(date, [{ date, reference: 'R1', amount: '10.00', rate: '1.1' }]);
const BAD = ledgerCsv([['2025-02-30', 'D1', '10.00', '11.00']]);

const list = (dir) => (existsSync(dir) ? readdirSync(dir).sort() : []);

function zipOf(members) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(members)) zip.addBuffer(Buffer.from(content), name);
  zip.end();
  return buffer(zip.outputStream);
}

async function dropFolder() {
  const errors = [];
  const { pipeline } = await firm({ logger: { ...quiet, error: (_, message) => errors.push(message) } });
  const dir = scratch();
  return {
    pipeline,
    errors,
    path: (name) => join(dir, name),
    list: (folder = '') => list(join(dir, folder)),
    read: (name) => readFileSync(join(dir, name), 'utf8'),
    put: (files) =>
      Object.entries(files).forEach(([name, content]) => writeFileSync(join(dir, name), content)),
    files: async () => (await readAll(pipeline.log, FILES)).map(({ name, status }) => `${name} ${status}`),
    /** Returns how to stop it. */
    watch(settleMs = 20) {
      const stopper = new AbortController();
      const watching = new DropFolder(pipeline, {}, { dir, settleMs, signal: stopper.signal }).watch();
      const stop = () => (stopper.abort(), watching);
      onTestFinished(stop);
      return stop;
    },
  };
}

test('files that wait together are taken by data date, whatever their names, and archived', async () => {
  const drop = await dropFolder();
  drop.put({
    a: ft90('2025-02-03'),
    'b.csv': ft90('2024-12-31'),
    c: gzipSync(ft90('2025-01-15')),
    'z.dat': csv('D1'),
  });
  drop.watch();
  await eventually(() => drop.list('archive')).toEqual(['a', 'b.csv', 'c', 'z.dat']);
  const files = await readAll(drop.pipeline.log, FILES);
  expect(files.map(({ form, dataDate }) => `${form} ${dataDate}`)).toEqual([
    'CSV null',
    'FT90 2024-12-31',
    'FT90 2025-01-15',
    'FT90 2025-02-03',
  ]);
  expect(drop.list()).toEqual(['archive']);
});

test.skipIf(process.platform !== 'linux')(
  'a file that is open for writing is left alone, though it reads as whole',
  async () => {
    const drop = await dropFolder();
    const slow = openSync(drop.path('a-slow.csv'), 'w');
    writeSync(slow, csv('D1'));
    drop.put({ 'quick.csv': csv('D2'), 'upload.csv.part': csv('D3'), '.hidden': csv('D4') });
    drop.watch();
    await eventually(() => drop.list('archive')).toEqual(['quick.csv']);
    expect(await drop.files()).toEqual(['quick.csv accepted']);

    writeSync(slow, '7AB000001,EUR,2025-01-03,D5,1.00,1.10,,\n');
    closeSync(slow);
    await eventually(() => drop.list('archive')).toEqual(['a-slow.csv', 'quick.csv']);
    expect((await readAll(drop.pipeline.log, LEDGER_ROWS)).map(({ document }) => document)).toEqual([
      'D2',
      'D1',
      'D5',
    ]);
    expect(drop.list()).toEqual(['.hidden', 'archive', 'upload.csv.part']);
  },
);

test('a transfer that stalls before its trailer is given time, and not refused', async () => {
  const drop = await dropFolder();
  const whole = ft90('2025-01-15');
  const cut = whole.lastIndexOf('EOF');
  drop.put({ stalled: whole.slice(0, cut), later: ft90('2025-01-16') });
  // The later file is published just after the stalled one has been tried.
  const publish = drop.pipeline.publish.bind(drop.pipeline);
  drop.pipeline.publish = (work) => {
    drop.pipeline.publish = publish;
    appendFileSync(drop.path('stalled'), whole.slice(cut));
    return publish(work);
  };
  drop.watch(1000);
  await eventually(() => drop.list('archive')).toEqual(['later', 'stalled']);
  expect(await drop.files()).toEqual(['later accepted', 'stalled accepted']);
});

test('bad files go to quarantine with their reason, nothing is overwritten, and good files flow on', async () => {
  const drop = await dropFolder();
  drop.watch();
  const rounds = [BAD, csv('D1'), 'not a ledger', csv('D2'), csv('D1')];
  for (const content of rounds) {
    drop.put({ 'day.csv': content });
    await eventually(() => drop.list()).not.toContain('day.csv');
  }
  expect(drop.list('quarantine')).toEqual([
    'day.2.csv',
    'day.2.csv.reason.txt',
    'day.csv',
    'day.csv.reason.txt',
  ]);
  const kept = [
    'quarantine/day.csv',
    'archive/day.csv',
    'quarantine/day.2.csv',
    'archive/day.2.csv',
    'archive/day.3.csv',
  ];
  expect(kept.map(drop.read)).toEqual(rounds);
  expect(drop.read('quarantine/day.csv.reason.txt')).toMatch(
    /^day\.csv line 2 \(date\): .*Nothing of this file was published\.\n$/,
  );
  expect(await drop.files()).toEqual([
    'day.csv refused',
    'day.csv accepted',
    'day.csv refused',
    'day.csv accepted',
  ]);
});

test('empty, broken and oddly named files are refused like any other', async () => {
  const drop = await dropFolder();
  const broken = {
    empty: '',
    'cut.gz': gzipSync(csv('D1')).subarray(0, 40),
    'cut.zip': (await zipOf({ 'a.csv': csv('D2') })).subarray(0, 60),
    [`${'ż'.repeat(125)}.csv`]: BAD,
  };
  drop.put({ ...broken, 'good.csv': csv('D3') });
  drop.watch();
  await eventually(() => drop.list()).toEqual(['archive', 'quarantine']);
  expect(drop.list('archive')).toEqual(['good.csv']);
  expect(drop.list('quarantine')).toHaveLength(8);
  expect((await drop.files()).filter((file) => file.endsWith('refused'))).toHaveLength(4);
});

test('each member of a zip is a file, and one bad member sends the zip to quarantine', async () => {
  const drop = await dropFolder();
  drop.put({
    'good.zip': await zipOf({ 'a.csv': csv('D1'), b: ft90('2025-01-15') }),
    'mixed.zip': await zipOf({ 'c.csv': csv('D2'), 'd.csv': BAD }),
  });
  drop.watch();
  await eventually(() => drop.list()).toEqual(['archive', 'quarantine']);
  expect(drop.list('archive')).toEqual(['good.zip']);
  expect(drop.read('quarantine/mixed.zip.reason.txt')).toMatch(/^[^\n]*d\.csv line 2[^\n]*\n$/);
  expect((await drop.files()).map((file) => /[a-d](\.csv)? \w+$/.exec(file)[0]).sort()).toEqual([
    'a.csv accepted',
    'b accepted',
    'c.csv accepted',
    'd.csv refused',
  ]);
});

test('a stop between publishing and moving neither loses nor repeats the file', async () => {
  const drop = await dropFolder();
  drop.put({ 'day.csv': csv('D1') });
  // A link to nowhere in the archive's place makes the move fail.
  symlinkSync('gone', drop.path('archive'));
  const stop = drop.watch();
  await eventually(() => drop.errors).not.toEqual([]);
  await stop();
  expect([await drop.files(), drop.list()]).toEqual([['day.csv accepted'], ['archive', 'day.csv']]);

  rmSync(drop.path('archive'));
  drop.watch();
  await eventually(() => drop.list('archive')).toEqual(['day.csv']);
  expect(await drop.files()).toEqual(['day.csv accepted']);
  expect(await readAll(drop.pipeline.log, LEDGER_ROWS)).toHaveLength(1);
});

test('serve --drop, killed again and again among files, publishes and archives each once', async () => {
  const me = user();
  me.configure({ drop: { settleSeconds: 0.02 } });
  mkdirSync(join(me.dir, 'in'));
  const names = Array.from({ length: 40 }, (_, i) => `${100 + i}.csv`);
  for (const name of names) me.write(`in/${name}`, csv(name));
  me.write(
    'in/five-rows.csv',
    readFileSync(fixture('scenarios/five-rows.csv'), 'utf8').replaceAll('EUR', 'CHF'),
  );
  const serve = () => me.start(['serve', 'ingestor', 'lot-engine', '--drop', 'in']);
  const archived = () => list(join(me.dir, 'in/archive')).length;
  for (const count of [1, 10, 20]) {
    const server = serve();
    // A file is logged between its commit and its move.
    server.child.stderr.on('data', () => archived() >= count && server.child.kill('SIGKILL'));
    await server.ended;
  }
  serve();
  await eventually(() => list(join(me.dir, 'in/archive'))).toEqual([...names, 'five-rows.csv']);
  expect((await me.events('ingest.files')).map(({ name }) => name)).toEqual([...names, 'five-rows.csv']);
  expect((await me.json('run')).ledgers.map(({ net, balance }) => [net, balance])).toEqual([
    ['50.00', '400.00'],
    ['0.00', '400.00'],
  ]);
});
