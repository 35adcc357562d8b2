// Preloaded into a command: it dies by SIGKILL just before its KILL_AT-th write to SQLite, be it to the log or to a
// store. If it lives, it says how many writes there were.
import Sqlite from 'better-sqlite3';

let writes = 0;

function count(prototype, method) {
  const original = prototype[method];
  prototype[method] = function (...args) {
    if (++writes === Number(process.env.KILL_AT)) process.kill(process.pid, 'SIGKILL');
    return original.apply(this, args);
  };
}

count(Object.getPrototypeOf(new Sqlite(':memory:').prepare('SELECT 1')), 'run');
count(Sqlite.prototype, 'exec');
process.on('exit', () => process.stderr.write(`${writes} writes\n`));
