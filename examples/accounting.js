// Keeps a table of realized differences in a JSON file, and takes up where it left off.
//
//   node examples/accounting.js TABLE.json [DATA-FOLDER]
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { subscribe } from 'lotstream/events';

const [path, data] = process.argv.slice(2);
const { rows, next } = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : { rows: {}, next: {} };

let count = 0;
for await (const { partition, offset, value } of subscribe('fx.differences', {
  data,
  from: next,
  follow: false,
})) {
  next[partition] = offset + 1;
  if (value.type !== 'difference') continue;
  const { id, revision, account, currency, date, document, difference, matchCount } = value;
  // A later revision takes the place of an earlier one. One without matches is withdrawn.
  if (matchCount === 0) delete rows[id];
  else rows[id] = { revision, account, currency, date, document, difference };
  count++;
}

// The rows and the offsets are saved together, so a crash neither loses nor repeats an event.
writeFileSync(`${path}.tmp`, JSON.stringify({ rows, next }, null, 2), { flush: true });
renameSync(`${path}.tmp`, path);
console.log(`revisions read: ${count}, differences held: ${Object.keys(rows).length}`);
