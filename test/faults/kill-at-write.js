// Preloaded into a command: it dies by SIGKILL just before its KILL_AT-th write to SQLite, be it to the log or to a
// store. If it lives, it says how many writes there were.
import { DatabaseSync, StatementSync } from '@photostructure/sqlite';

let writes = 0;

function count(prototype, method) {
  const original = prototype[method];
  prototype[method] = function (...args) {
    if (++writes === Number(process.env.KILL_AT)) process.kill(process.pid, 'SIGKILL');
    return original.apply(this, args);
  };
}

count(StatementSync.prototype, 'run');
count(StatementSync.prototype, 'all');
count(DatabaseSync.prototype, 'exec');
process.on('exit', () => process.stderr.write(`${writes} writes\n`));
