// Turns the sources into dist without checking types, which takes about a second.
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { build } from 'rolldown';
import { markDone, root, sources } from './setup.js';

const dist = join(root, 'dist');
const COMMAND = 'packages/cli/main';
const CHUNKS = 'packages/cli/chunks';

/** Libraries that nearly every command loads. */
const BUNDLED = ['commander', 'decimal.js', 'get-east-asian-width', 'papaparse'];

const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const common = {
  cwd: root,
  platform: 'node',
  external: (id) => Object.keys(dependencies).some((name) => `${id}/`.startsWith(`${name}/`)),
  transform: { target: 'es2023' },
};

// A file for each source file: what the package's exports, the generator and the benchmarks import.
const modules = sources().filter((path) => /(?<!\.test|\.d)\.ts$/.test(path));
await build({
  ...common,
  input: modules.map((path) => join(root, path)),
  output: { dir: dist, preserveModules: true, preserveModulesRoot: root },
});
for (const path of sources().filter((each) => /\.(css|svg)$/.test(each)))
  copyFileSync(join(root, path), join(dist, path));

/** A module in a chunk still finds the files that lie beside its own place in dist. */
const keepLocation = {
  name: 'keep-location',
  transform: {
    filter: { code: 'import.meta.url' },
    handler(code, id) {
      const place = relative(join(root, CHUNKS), id).replaceAll(sep, '/').replace(/\.ts$/, '.js');
      return code.replaceAll('import.meta.url', `new URL('${place}', import.meta.url).href`);
    },
  },
};

/** What `run` loads on its way from a table to the terminal, with all that these import. */
const RUN = [
  'packages/cli/commands/run.ts',
  'packages/cli/session.ts',
  'packages/streams/log/embedded/index.ts',
  'packages/views/report/terminal.ts',
  'services/ingestor/split-table.ts',
  'services/journal-writer/index.ts',
  'services/lot-engine/index.ts',
].map((path) => join(root, path));

const entry = join(root, `${COMMAND}.ts`);

/** Left to itself, the bundler makes some sixty chunks of these. The entry awaits the others, so none may import it. */
const groups = [
  { name: 'start', tags: ['$initial'], test: (id) => resolve(id) !== entry },
  { name: 'run', test: (id) => RUN.includes(resolve(id)) },
];

// The command is bundled, because Node takes longer to find and link its modules than to run a small proof.
rmSync(join(dist, CHUNKS), { recursive: true, force: true });
await build({
  ...common,
  external: (id) => common.external(id) && !BUNDLED.includes(id),
  input: { main: entry },
  plugins: [keepLocation],
  checks: { ineffectiveDynamicImport: false },
  preserveEntrySignatures: 'allow-extension',
  output: { dir: join(dist, CHUNKS), keepNames: true, comments: { jsdoc: false }, codeSplitting: { groups } },
});
writeFileSync(join(dist, `${COMMAND}.js`), "#!/usr/bin/env node\nimport './chunks/main.js';\n");
chmodSync(join(dist, `${COMMAND}.js`), 0o755);
markDone('built');
