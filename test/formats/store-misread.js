// Keeps, as a fixture, a log in which release 1 has misread and posted the cases of test/fixtures/books. It has been
// run once, with a build of that release, and never is again: node test/formats/store-misread.js PATH/main.js
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { root } from '../../scripts/setup.js';
import { MISREAD, OTHERWISE_READ, writeCase } from './misread.js';

const cwd = mkdtempSync(join(tmpdir(), 'lotstream-'));
function release(...args) {
  const { status, stderr } = spawnSync(process.execPath, [process.argv[2], ...args, '--partitions', '2'], {
    cwd,
    encoding: 'utf8',
  });
  if (status !== 0 && status !== 3) throw new Error(`${args.join(' ')} ended with ${status}: ${stderr}`);
}

release('ingest', ...MISREAD.flatMap((each, number) => writeCase(cwd, each, number)));
writeFileSync(join(cwd, 'other.json'), JSON.stringify(OTHERWISE_READ.config));
release('ingest', ...writeCase(cwd, OTHERWISE_READ.files, MISREAD.length), '--config', 'other.json');
release('run', '--final', '--gains-account', '7510', '--losses-account', '7520');
const folder = join(root, 'test/fixtures/upgrade');
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, 'release-1.db.gz'), gzipSync(readFileSync(join(cwd, '.lotstream/log.db'))));
