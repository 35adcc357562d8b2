// `npm run bench [NAME...]` prints the table of docs/performance.md.
import { cpus, totalmem } from 'node:os';
import { setUp } from '../../scripts/setup.js';

setUp();
const { besideBeancount, longLedger, shapes, startUp, tenfold } = await import('./embedded.js');
const { engines, intoKafka } = await import('./kafka.js');
const { burst, latency } = await import('./intraday.js');
const { benchDecode } = await import('./decode.js');
const { times, whole } = await import('./tools.js');

const decode = async () =>
  (await benchDecode()).map(({ name, ours, peer, unit }) => [
    name,
    `${whole(ours)} ${unit}`,
    `@evologi/fixed-width: ${whole(peer)}`,
    `${times(ours / peer)} as fast`,
  ]);

const BENCHMARKS = {
  beancount: besideBeancount,
  shapes,
  decode,
  tenfold,
  'long-ledger': longLedger,
  'start-up': startUp,
  'into-kafka': intoKafka,
  latency,
  burst,
  engines,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (!names.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.error(`Choose from: ${Object.keys(BENCHMARKS).join(', ')}`);
  process.exit(2);
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${whole(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
);
console.log('| Work | lotstream | Beside | Ratio |\n| --- | --- | --- | --- |');
for (const name of names) {
  try {
    for (const row of await BENCHMARKS[name]()) console.log(`| ${row.join(' | ')} |`);
  } catch (error) {
    const hint =
      error.path === 'bean-check'
        ? ' (install Beancount: "apt install beancount" or "pip install beancount")'
        : '';
    console.error(`${name} failed: ${error.message}${hint}`);
    process.exitCode = 1;
  }
}
