import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { root, scratch } from './scratch.js';

export const CLI = join(root, 'dist/packages/cli/main.js');

export const POSTING = ['--final', '--gains-account', '7510', '--losses-account', '7520'];

const inherited = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('LOTSTREAM_')),
);

/** Starts the built command. It is killed when the test ends, if it still runs. */
export function start(args, { cwd, env = {}, program = CLI } = {}) {
  const child = spawn(process.execPath, [program, ...args], { cwd, env: { ...inherited, ...env } });
  const running = { child, stdout: '', stderr: '', ended: undefined };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  child.stdin.on('error', () => undefined);
  running.ended = new Promise((resolve) => {
    child.on('close', (code, signal) =>
      resolve({ code, signal, stdout: running.stdout, stderr: running.stderr }),
    );
  });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await running.ended;
  });
  return running;
}

/** A user in an empty folder. `flags` go with every command: none for the embedded log, or those of a Kafka. */
export function user(flags = [], dir = scratch()) {
  const begin = (args, options) => start([...args, ...flags], { cwd: dir, ...options });
  const attempt = (args, { input, ...options } = {}) => {
    const running = begin(args, options);
    running.child.stdin.end(input);
    return running.ended;
  };
  const ok = async (...args) => {
    const { code, stdout, stderr } = await attempt(args);
    expect(code, `lotstream ${args.join(' ')}\n${stderr}`).toBe(0);
    return stdout;
  };
  const write = (name, content) => {
    writeFileSync(join(dir, name), content);
    return name;
  };
  return {
    dir,
    start: begin,
    attempt,
    ok,
    write,
    configure: (config) => write('lotstream.config.json', JSON.stringify(config)),
    json: async (...args) => JSON.parse(await ok(...args, '--json')),
    journal: async (...args) => JSON.parse(await ok('journal', ...args)),
    events: async (topic) => jsonLines(await ok('events', topic)).map(({ value }) => value),
  };
}

export const jsonLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Waits for something to come true. The limit is only there to end a test that has failed. */
export const eventually = (probe) => expect.poll(probe, { timeout: 90_000, interval: 100 });
