// The whole build: the code, then the type check with the declarations that the package ships.
import { join } from 'node:path';
import { markDone, root, run } from './setup.js';

const tsc = (...args) => run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...args]);

await import('./compile.js');
tsc('--project', '.', '--emitDeclarationOnly');
tsc('--project', 'services/console/browser', '--noEmit');
markDone('declared');
