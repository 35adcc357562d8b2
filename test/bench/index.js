// `npm run bench -- [NAME...] [--size FACTOR] [--rounds COUNT]` prints the table of docs/performance.md.
import { cpus, totalmem } from 'node:os';
import { setUp } from '../../scripts/setup.js';

setUp();
const { COMPARISONS, openLots, tenfold, yearBeside } = await import('./embedded.js');
const { longLedger } = await import('./long-ledger.js');
const { months } = await import('./months.js');
const { install, startUp } = await import('./start.js');
const { scale } = await import('./scale.js');
const { engines, intoKafka } = await import('./kafka.js');
const { burst, latency } = await import('./intraday.js');
const { benchDecode } = await import('./decode.js');
const { names: asked, times, whole } = await import('./tools.js');

const decode = async () =>
  (await benchDecode()).map(({ name, ours, peer, unit }) => [
    name,
    `${whole(ours)} ${unit}`,
    `@evologi/fixed-width: ${whole(peer)}`,
    `${times(ours / peer)} as fast`,
  ]);

const comparisons = asked.filter((name) => Object.hasOwn(COMPARISONS, name));

const BENCHMARKS = {
  year: () => yearBeside(comparisons.length > 0 ? comparisons : Object.keys(COMPARISONS)),
  decode,
  tenfold,
  'open-lots': openLots,
  'long-ledger': longLedger,
  months,
  'start-up': startUp,
  install,
  'into-kafka': intoKafka,
  latency,
  burst,
  engines,
  scale,
};

const HOW_TO_GET = {
  'bean-check': 'apt install beancount',
  rledger: 'cargo install rustledger --version 0.15.0 --locked --no-default-features',
};

const chosen = new Set(asked.map((name) => (comparisons.includes(name) ? 'year' : name)));
const names = asked.length > 0 ? [...chosen] : Object.keys(BENCHMARKS);
if (!names.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.error(`Choose from: ${Object.keys(BENCHMARKS).join(', ')}`);
  console.error(`Or parts of year: ${Object.keys(COMPARISONS).join(', ')}`);
  process.exit(2);
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${whole(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
);
console.log('| Work | lotstream | Beside | Ratio |\n| --- | --- | --- | --- |');
for (const name of names) {
  const startedAt = performance.now();
  try {
    for (const row of await BENCHMARKS[name]()) console.log(`| ${row.join(' | ')} |`);
    console.error(`${name} took ${whole((performance.now() - startedAt) / 1000)} s`);
  } catch (error) {
    const hint = HOW_TO_GET[error.path] ? ` (to get it: ${HOW_TO_GET[error.path]})` : '';
    console.error(`${name} failed: ${error.message}${hint}`);
    process.exitCode = 1;
  }
}
