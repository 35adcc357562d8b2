// What `npm start` and `npm test` need in a fresh clone. Only Node's own modules may be imported here.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a step of the set-up, keeping standard output free for results, and exits if it fails. */
export function run(command, args) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs a Node program in the foreground and exits as it does. */
export function handOver(args, cwd = root) {
  // The child gets the terminal's Ctrl-C too, and decides when to stop.
  process.on('SIGINT', () => {});
  process.exit(spawnSync(process.execPath, args, { cwd, stdio: 'inherit' }).status ?? 1);
}

const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

export const sources = () =>
  ['packages', 'services'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  );

const packagesIn = (path) =>
  existsSync(join(root, path)) ? JSON.parse(readFileSync(join(root, path), 'utf8')).packages : {};

/** By versions, not by dates, which a checkout changes. */
function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

/** Installs, unless what is there matches the lockfile. */
export function install() {
  // `npm ci` would follow a link, and empty a folder that belongs to another checkout.
  const isBorrowed = lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink();
  if (isBorrowed || isInstalled()) return;
  console.error('Installing dependencies.');
  const npm = process.env.npm_execpath;
  // No dependency needs its install script, and our own `prepare` would check types, which running does not need.
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  if (npm) run(process.execPath, [npm, ...args]);
  else run('npm', args);
}

/** Installs and builds, each only when it is missing or stale. Type declarations take far longer than the code. */
export function setUp({ withDeclarations = false } = {}) {
  install();
  const [step, script] = withDeclarations ? ['declared', 'build.js'] : ['built', 'compile.js'];
  const doneAt = changedAt(`dist/.${step}`);
  if (sources().some((path) => changedAt(path) > doneAt)) run(process.execPath, [join('scripts', script)]);
}

export function markDone(step) {
  writeFileSync(join(root, `dist/.${step}`), '');
}
