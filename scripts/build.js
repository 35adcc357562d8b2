import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { markBuilt, root, run } from './setup.js';

run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')]);
chmodSync(join(root, 'dist/packages/cli/main.js'), 0o755);
markBuilt();
