/**
 * The packages, from the bottom up, each with its entry points besides `index`. A package may import only those
 * above it in this table, and only by an entry point, so there can be no cycle. The linter reads this table.
 */
export const PACKAGES = {
  'packages/domain/errors': [],
  'packages/domain/calendar': [],
  'packages/domain/money': [],
  'packages/domain/rates': [],
  'packages/domain/fifo': ['public', 'methods'],
  'packages/domain/movements': [],
  'packages/domain/journal': [],
  'packages/domain/reconcile': ['tolerance'],

  'packages/sources/input': [],
  'packages/sources/pershing': ['layouts', 'recognize', 'assumptions/index', 'movements/index'],
  'packages/sources/tables': ['grid/code-page', 'grid/text', 'movements'],
  'packages/sources/statements': ['recognise'],

  'packages/streams/sqlite': [],
  'packages/streams/log': ['credentials'],
  'packages/streams/avro': [],
  'packages/streams/events': ['pershing', 'records', 'catalogue'],
  'packages/streams/store': [],
  'packages/streams/pipeline': [],

  'packages/books/valuation': [],
  'packages/books/posting': [],
  'packages/books/queries': ['live/index', 'reconcile', 'period/index'],
  'packages/books/commands': [],

  'packages/views/report': ['terminal', 'html', 'xlsx', 'json', 'pack', 'printable'],
  'packages/views/exports': [],

  'packages/subscribe': ['stream'],
  'packages/monitor': [],
  'packages/local-kafka': [],

  'services/ingestor': [
    'drop',
    'folder',
    'raw-topic',
    'rederive',
    'settings',
    'sources/index',
    'inspect',
    'stream',
    'upgrade',
  ],
  'services/lot-engine': [],
  'services/journal-writer': [],
  'services/console': [],

  'packages/cli': [],
};

const NAMES = Object.keys(PACKAGES);

/** Of a path from the project's root. */
export const packageOf = (path) => NAMES.find((name) => path.startsWith(`${name}/`));

/** Why one file may not import another, or undefined if it may. Paths start at the project's root. */
export function objectionTo(importer, imported) {
  const [from, to] = [packageOf(importer), packageOf(imported)];
  if (!from || !to) return `${from ? imported : importer} is in no package of scripts/layout.js.`;
  if (from === to) return undefined;
  if (from.startsWith('services/') && to.startsWith('services/'))
    return 'Services meet on the log, and never import each other.';
  if (NAMES.indexOf(to) > NAMES.indexOf(from))
    return `${from} may not import ${to}: imports point one way, as scripts/layout.js lists them.`;
  const entries = ['index', ...PACKAGES[to]].map((entry) => `${entry}.js`);
  if (entries.includes(imported.slice(to.length + 1))) return undefined;
  return `Enter ${to} by ${entries.join(' or ')}.`;
}
