import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

export const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { size: { type: 'string', default: '1' }, rounds: { type: 'string' } },
});

/** A count of movements or messages, times `--size`. */
export const sized = (count) => Math.ceil(count * Number(flags.size));

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const CLI = here('../../dist/packages/cli/main.js');
export const POSTING = ['--final', '--gains-account', '7510', '--losses-account', '7520'];

export const work = mkdtempSync(join(tmpdir(), 'lotstream-bench-'));
process.on('exit', () => rmSync(work, { recursive: true, force: true, maxRetries: 5 }));

let folders = 0;
export const freshDir = () => join(work, `data${++folders}`);

/** Whole numbers below `limit`, the same for the same seed. */
export function seeded(seed) {
  return (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
}

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1) + 0.5)];
export const median = (values) => percentile(values, 0.5);

/** Runs each side in turn, `rounds` times, and gives the median of every figure that a side returns. */
export async function sideBySide(rounds, sides) {
  const results = Object.fromEntries(Object.keys(sides).map((name) => [name, []]));
  for (let round = 0; round < Number(flags.rounds ?? rounds); round++) {
    for (const [name, measure] of Object.entries(sides)) results[name].push(await measure(round));
  }
  const medians = (runs) =>
    Object.fromEntries(Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]));
  return Object.fromEntries(Object.entries(results).map(([name, runs]) => [name, medians(runs)]));
}

/** A whole process, from start to exit. It must succeed. */
export function timed(command, args, { env = {}, cwd = work } = {}) {
  const startedAt = performance.now();
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [stdout, stderr] = [[], []];
  child.stdout.on('data', (chunk) => stdout.push(chunk));
  child.stderr.on('data', (chunk) => stderr.push(chunk));
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => {
      if (code !== 0)
        reject(new Error(`${args.join(' ')} failed:\n${Buffer.concat([...stderr, ...stdout])}`));
      resolve({ seconds: (performance.now() - startedAt) / 1000, stdout: Buffer.concat(stdout).toString() });
    });
  });
}

export async function lotstream(...args) {
  const file = join(work, 'peak');
  const result = await timed(process.execPath, ['--require', here('peak-memory.cjs'), CLI, ...args], {
    env: { PEAK_FILE: file },
  });
  return { ...result, megabytes: Number(readFileSync(file, 'utf8')) / 1024 };
}

/** Checks what the final runs of a log have posted against the generator's own calculation, in cents. */
export async function checkPosted(log, { gain, loss }) {
  const { runs } = JSON.parse((await lotstream('status', '--json', ...log)).stdout);
  const posted = (field) =>
    runs
      .filter(({ mode }) => mode === 'final')
      .reduce((sum, run) => sum + Number(run[field].replace('.', '')), 0);
  assert.deepEqual({ gain: posted('gain'), loss: posted('loss') }, { gain, loss });
}

export function bytesIn(dir) {
  return readdirSync(dir, { recursive: true }).reduce((sum, name) => sum + statSync(join(dir, name)).size, 0);
}

export const whole = (number) => Math.round(number).toLocaleString('en-US');
export const secondsOf = ({ seconds }) => `${seconds.toFixed(2)} s`;
export const withMemory = (run) => `${secondsOf(run)}, ${whole(run.megabytes)} MB`;
export const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;
export const timeRatio = (ours, other) => `${times(ours.seconds / other.seconds)} the time`;
