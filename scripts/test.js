import { join } from 'node:path';
import { handOver, root, setUp } from './setup.js';

setUp();
handOver([join(root, 'node_modules/vitest/vitest.mjs'), 'run', ...process.argv.slice(2)]);
