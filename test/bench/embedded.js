import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { history, writeBeancount, writeCsv, writeFt90 } from './inputs.js';
import {
  POSTING,
  bytesIn,
  checkPosted,
  freshDir,
  lotstream,
  secondsOf,
  sideBySide,
  sized,
  timeRatio,
  timed,
  times,
  whole,
  withMemory,
} from './tools.js';

/** From a file to a posted journal in an empty folder. */
async function post(file, expected, ...flags) {
  const data = freshDir();
  const { seconds, megabytes } = await lotstream('run', file, '--data', data, ...POSTING, ...flags);
  const [log, stores] = [statSync(join(data, 'log.db')).size, bytesIn(join(data, 'stores'))];
  await checkPosted(['--data', data], expected);
  rmSync(data, { recursive: true });
  return { seconds, megabytes, log, stores };
}

const YEAR = sized(200_000);

function storedRow(form, { log, stores }, file) {
  const each = (bytes) => whole(bytes / YEAR);
  return [
    `Bytes stored per ${form} movement`,
    `${each(log + stores)}: ${each(log)} in the log, ${each(stores)} in stores`,
    `the file: ${each(statSync(file).size)}`,
    '',
  ];
}

/** All in one series, so that the figure which the others are held against is measured once. */
export async function yearBeside(names) {
  const year = history(YEAR, 1000);
  const csv = writeCsv('year.csv', year.movements);
  const sides = names.map((name) => COMPARISONS[name](year, csv));
  const { ours, ...runs } = await sideBySide(3, {
    ours: () => post(csv, year, '--summarize'),
    ...sides.map(({ measure }) => measure),
  });
  return [
    [`${whole(YEAR)} CSV movements over 1,000 ledgers, file to posted summary`, withMemory(ours), '', ''],
    storedRow('CSV', ours, csv),
    ...sides.flatMap(({ rows }, n) => rows(runs[n], ours)),
  ];
}

const peer =
  (name, command, ...args) =>
  (year) => {
    const file = writeBeancount('year.beancount', year);
    return {
      measure: async () => ({ seconds: (await timed(command, [...args, file])).seconds }),
      rows: (run, ours) => [
        [
          `The same, beside ${name}`,
          'the CSV row',
          `${name}: ${secondsOf(run)}`,
          `${times(run.seconds / ours.seconds)} as fast`,
        ],
      ],
    };
  };

const shape = (name, write, flags, form) => (year, csv) => {
  const file = write?.(year.movements) ?? csv;
  return {
    measure: () => post(file, year, ...flags),
    rows: (run, ours) => [
      [name, withMemory(run), 'the CSV row', timeRatio(run, ours)],
      ...(form ? [storedRow(form, run, file)] : []),
    ],
  };
};

/** What the year of CSV movements can be held against. */
export const COMPARISONS = {
  rustledger: peer('rustledger', 'rledger', 'check', '--no-cache'),
  beancount: peer('Beancount', 'bean-check', '-C'),
  reversed: shape(
    'The same file in reverse date order',
    (all) => writeCsv('reversed.csv', all.toReversed()),
    ['--summarize'],
  ),
  detail: shape('The same, posted in detail', undefined, []),
  ft90: shape(
    'The same as an FT90 file, two records each',
    (all) => writeFt90('year.FT90', all),
    ['--summarize'],
    'FT90',
  ),
};

async function besideATenth(name, count, ledgers, options) {
  const [large, small] = [count, count / 10].map((size) => {
    const { movements, ...expected } = history(Math.ceil(size), ledgers, options);
    const file = writeCsv(`${size}.csv`, movements);
    return () => post(file, expected, '--summarize');
  });
  const runs = await sideBySide(3, { large, small });
  const memory = `${times(runs.large.megabytes / runs.small.megabytes)} the memory`;
  return [[name, withMemory(runs.large), 'a tenth of it', `${timeRatio(runs.large, runs.small)}, ${memory}`]];
}

export const tenfold = (count = sized(2_000_000)) =>
  besideATenth(`${whole(count)} movements over 1,000 ledgers`, count, 1000);

export const openLots = (count = sized(1_000_000)) =>
  besideATenth(`One ledger with ${whole(count)} open lots`, count, 1, { onlyIn: true });
