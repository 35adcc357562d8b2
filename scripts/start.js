import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { handOver, root, setUp } from './setup.js';

setUp();
const cli = join(root, 'dist/packages/cli/main.js');
const args = process.argv.slice(2);
// npm runs scripts from the package's folder, but the user's paths start from theirs.
if (args.length > 0) handOver([cli, ...args], process.env.INIT_CWD);
