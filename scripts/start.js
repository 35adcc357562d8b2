import { spawnSync } from 'node:child_process';
import { join, relative } from 'node:path';
import { handOver, root, setUp } from './setup.js';

setUp();
const cli = join(root, 'dist/packages/cli/main.js');
const args = process.argv.slice(2);
// npm runs scripts from the package's folder, but the user's paths start from theirs.
const cwd = process.env.INIT_CWD ?? root;
if (args.length > 0) handOver([cli, ...args], cwd);

// The samples have a log of their own, and no variable may send them to the user's.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('LOTSTREAM_')),
);
const proof = 'run samples/files --config samples/config.json --account 7AB000001 --cut-off 2025-01-08'.split(
  ' ',
);
console.error(`$ lotstream ${proof.join(' ')}`);
const { status } = spawnSync(process.execPath, [cli, ...proof], { cwd: root, env, stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

const shown = (path) => relative(cwd, join(root, path));
console.error(`
That was one account's first week, out of two months of made-up files.
To see them all, and to post, start the console:

  npm start -- serve --config ${shown('samples/config.json')} --data ${shown('.lotstream/demo')}

Then open http://127.0.0.1:8080. Posting asks for a token, which it keeps in ${shown('.lotstream/demo/console-token')}.`);
