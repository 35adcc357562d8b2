import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, jsonLines, start, user } from '../support/cli.js';
import { consoleAloneOn } from '../support/console-alone.js';
import { serving, wordsOf } from '../support/console.js';
import { root, scratch } from '../support/scratch.js';

consoleAloneOn(() => []);

/** Resolves once the port is taken, whether by us or already. */
function occupy(port) {
  const server = createServer().listen(port, '127.0.0.1');
  onTestFinished(() => void server.close());
  return new Promise((resolve) =>
    server.on('listening', () => resolve(server.address().port)).on('error', () => resolve(port)),
  );
}

test('a port that was asked for and is taken is an error, logged as JSON', async () => {
  const port = await occupy(0);
  const { code, stderr } = await user().attempt(['serve', '--port', String(port)]);
  expect(code).toBe(2);
  expect(jsonLines(stderr)).toMatchObject([
    { level: 60, msg: expect.stringContaining(`Cannot listen on port ${port}`) },
  ]);
});

test('npm start proves the samples, twice alike, and its command opens them even if port 8080 is taken', async () => {
  const me = user();
  for (const name of ['scripts', 'samples', 'package.json'])
    cpSync(join(root, name), join(me.dir, name), { recursive: true });
  for (const name of ['dist', 'node_modules']) symlinkSync(join(root, name), join(me.dir, name));
  for (const name of ['packages', 'services']) mkdirSync(join(me.dir, name));
  const options = {
    program: 'scripts/start.js',
    cwd: me.dir,
    env: { INIT_CWD: me.dir, LOTSTREAM_DATA: 'mine' },
  };
  const [first, second] = [await start([], options).ended, await start([], options).ended];
  const withoutRunId = ({ code, stdout }) => [code, stdout.replace(/\bR\w{12}\b/g, '')];
  expect(withoutRunId(first)).toEqual([
    0,
    expect.stringContaining('This is a proof: nothing was posted. 3 entries are due.'),
  ]);
  expect(withoutRunId(second)).toEqual(withoutRunId(first));
  expect(readdirSync(join(me.dir, '.lotstream'))).toEqual(['demo']);
  expect(readdirSync(me.dir)).not.toContain('mine');

  await occupy(8080);
  const { url, logs, tokenFile } = await serving(
    me,
    /npm start -- serve (.*)/.exec(first.stderr)[1].split(' '),
  );
  expect(logs()).toContainEqual(expect.objectContaining({ level: 40, url }));
  expect(tokenFile.endsWith(/keeps in (\S+)\.\n/.exec(first.stderr)[1])).toBe(true);
  const read = (path) => eventually(async () => wordsOf(await (await fetch(url + path)).text()));
  await read('/exceptions').toContain('2 exceptions 0 ledgers blocked');
  await read('/reconciliation').toContain('1 break in 3 comparisons');
  cpSync(join(root, 'samples/late.gact'), join(me.dir, '.lotstream/demo/inbox/late.gact'));
  await read('/reconciliation').toContain('No breaks in 3 comparisons');
});

test('the samples are what their script makes', async () => {
  const dir = scratch();
  expect((await start([dir], { program: join(root, 'samples/generate.js') }).ended).code).toBe(0);
  const contents = (folder) =>
    ['late.gact', ...readdirSync(join(folder, 'files')).map((name) => join('files', name))].map((name) => [
      name,
      readFileSync(join(folder, name), 'utf8'),
    ]);
  expect(contents(dir)).toEqual(contents(join(root, 'samples')));
});
