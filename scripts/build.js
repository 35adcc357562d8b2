import { chmodSync, copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { markBuilt, root, run } from './setup.js';

const browser = 'services/console/browser';
for (const project of ['.', browser])
  run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '--project', project]);
for (const name of readdirSync(join(root, browser)).filter((each) => /\.(css|svg)$/.test(each)))
  copyFileSync(join(root, browser, name), join(root, 'dist', browser, name));
chmodSync(join(root, 'dist/packages/cli/main.js'), 0o755);
markBuilt();
