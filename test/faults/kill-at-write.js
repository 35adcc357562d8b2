// Preloaded into a command: it dies by SIGKILL just before its KILL_AT-th write to SQLite, be it to the log or to a
// store. If it lives, it says how many writes there were.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const sqlite = require('@photostructure/sqlite');

let writes = 0;

/** On each object, because the binding's prototypes are read-only. */
function wrap(object, method, around) {
  const original = object[method].bind(object);
  Object.defineProperty(object, method, { value: (...args) => around(original, ...args) });
}

function counted(call, ...args) {
  if (++writes === Number(process.env.KILL_AT)) process.kill(process.pid, 'SIGKILL');
  return call(...args);
}

function DatabaseSync(...args) {
  const db = new sqlite.DatabaseSync(...args);
  wrap(db, 'exec', counted);
  wrap(db, 'prepare', (prepare, sql) => {
    const statement = prepare(sql);
    if (/^(INSERT|UPDATE|DELETE)/.test(sql))
      for (const method of ['run', 'get', 'all']) wrap(statement, method, counted);
    return statement;
  });
  return db;
}

require.cache[require.resolve('@photostructure/sqlite')].exports = { DatabaseSync };
process.on('exit', () => process.stderr.write(`${writes} writes\n`));
