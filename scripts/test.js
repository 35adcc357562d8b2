import { join } from 'node:path';
import { handOver, install, root, setUp } from './setup.js';

const args = process.argv.slice(2);
// The unit tests run from the sources.
if (args.includes('unit')) install();
else setUp({ withDeclarations: true });
handOver([join(root, 'node_modules/vitest/vitest.mjs'), args.includes('--watch') ? 'watch' : 'run', ...args]);
