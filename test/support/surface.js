// What a program written against a release can lean on. `node test/support/surface.js` prints it for today's build:
// a release saves that as test/fixtures/released/VERSION.json.
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { fastify } from 'fastify';
import ts from 'typescript';

const root = fileURLToPath(new URL('../..', import.meta.url));
const built = (path) => import(pathToFileURL(join(root, 'dist', path)).href);
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** Values and types alike, so from the sources. */
function exportsOf() {
  const entries = Object.entries(manifest.exports).filter(([, path]) => path.endsWith('.js'));
  const sourceOf = (path) => join(root, path.replace('./dist/', '').replace(/\.js$/, '.ts'));
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram(
    entries.map(([, path]) => sourceOf(path)),
    options,
  );
  const checker = program.getTypeChecker();
  const names = entries.flatMap(([name, path]) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(sourceOf(path))))
      .map((symbol) => `${name} ${symbol.name}`),
  );
  return [...Object.keys(manifest.exports), ...names];
}

/** Each command, each of its flags with whether it takes a value, and each value that it lists. */
async function commandsOf() {
  const { program } = await built('packages/cli/program.js');
  const choices = (prefix, { argChoices = [] }) => argChoices.map((choice) => `${prefix} ${choice}`);
  return program().commands.flatMap((command) => {
    const name = command.name();
    const flags = command.options.flatMap((option) =>
      [option.long, option.short ?? []]
        .flat()
        .flatMap((flag) => [
          `${name} ${flag}${option.isBoolean() || option.negate ? '' : ' VALUE'}`,
          ...choices(`${name} ${flag}`, option),
        ]),
    );
    return [name, ...flags, ...command.registeredArguments.flatMap((operand) => choices(name, operand))];
  });
}

async function routesOf() {
  const { openEmbeddedLog } = await built('packages/streams/log/embedded/index.js');
  const { Pipeline } = await built('packages/streams/pipeline/index.js');
  const { Client } = await built('packages/books/commands/index.js');
  const { Monitor } = await built('packages/monitor/index.js');
  const { mountConsole } = await built('services/console/index.js');
  const dataDir = mkdtempSync(join(tmpdir(), 'lotstream-'));
  const log = await openEmbeddedLog(dataDir);
  try {
    const pipeline = await Pipeline.open({ log, dataDir, logger: console });
    const routes = [];
    const app = fastify().addHook(
      'onRoute',
      ({ method, url }) => void routes.push(`${method} ${url.replace(/:\w+/g, ':')}`),
    );
    new Monitor(pipeline, []).addRoutes(app);
    const client = new Client(pipeline, {}, {});
    mountConsole(app, {
      client,
      settings: {},
      token: 'never used',
      address: '127.0.0.1',
      hosts: [],
      intake: { largestFile: 1 },
    });
    await app.ready();
    return routes;
  } finally {
    await log.close();
    rmSync(dataDir, { recursive: true });
  }
}

async function topicsOf() {
  const { topicNames } = await built('packages/streams/events/catalogue.js');
  const { RAW_GACT } = await built('packages/streams/events/ingest.js');
  return [RAW_GACT, ...topicNames()];
}

const surface = {
  exports: exportsOf(),
  commands: await commandsOf(),
  routes: await routesOf(),
  topics: await topicsOf(),
  schemas: readdirSync(join(root, 'schemas')),
};
console.log(JSON.stringify(surface, null, 2));
