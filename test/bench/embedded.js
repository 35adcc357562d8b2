import assert from 'node:assert/strict';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { accountOf, history, writeBeancount, writeCsv, writeFt90 } from './inputs.js';
import {
  POSTING,
  bytesIn,
  checkPosted,
  freshDir,
  lotstream,
  secondsOf,
  sideBySide,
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

const storedRow = (form, { log, stores }, file) => [
  `Bytes stored per ${form} movement`,
  `${whole(log / 200_000)} in the log, ${whole(stores / 200_000)} in stores`,
  `the file: ${whole(statSync(file).size / 200_000)}`,
  '',
];

export async function besideBeancount() {
  const year = history(200_000, 1000);
  const [csv, beancount] = [writeCsv('year.csv', year.movements), writeBeancount('year.beancount', year)];
  const { ours, peer } = await sideBySide(3, {
    ours: () => post(csv, year, '--summarize'),
    peer: async () => ({ seconds: (await timed('bean-check', ['-C', beancount])).seconds }),
  });
  return [
    [
      '200,000 CSV movements over 1,000 ledgers, file to posted summary',
      withMemory(ours),
      `Beancount: ${secondsOf(peer)}`,
      `${times(peer.seconds / ours.seconds)} as fast`,
    ],
    storedRow('CSV', ours, csv),
  ];
}

const AS_FT90 = 'The same as an FT90 file (400,000 records)';

export async function shapes() {
  const year = history(200_000, 1000);
  const [csv, reversed] = [
    writeCsv('year.csv', year.movements),
    writeCsv('reversed.csv', year.movements.toReversed()),
  ];
  const ft90 = writeFt90('year.FT90', year.movements);
  const { usual, ...others } = await sideBySide(3, {
    usual: () => post(csv, year, '--summarize'),
    'The same file in reverse date order': () => post(reversed, year, '--summarize'),
    'The same, posted in detail': () => post(csv, year),
    [AS_FT90]: () => post(ft90, year, '--summarize'),
  });
  const rows = Object.entries(others).map(([name, run]) => [
    name,
    withMemory(run),
    `ours: ${withMemory(usual)}`,
    `${times(run.seconds / usual.seconds)} the time`,
  ]);
  return [...rows, storedRow('FT90', others[AS_FT90], ft90)];
}

export async function tenfold() {
  const rows = [];
  for (const [name, count, ledgers, options] of [
    ['2,000,000 movements over 1,000 ledgers', 2_000_000, 1000],
    ['One ledger with 1,000,000 open lots', 1_000_000, 1, { onlyIn: true }],
  ]) {
    const sides = [count, count / 10].map((size) => {
      const { movements, ...expected } = history(size, ledgers, options);
      const file = writeCsv(`${size}.csv`, movements);
      return () => post(file, expected, '--summarize');
    });
    const { large, small } = await sideBySide(3, { large: sides[0], small: sides[1] });
    rows.push([
      name,
      withMemory(large),
      `a tenth of it: ${withMemory(small)}`,
      `${times(large.seconds / small.seconds)} the time`,
    ]);
  }
  return rows;
}

/** Every command is a restart: it opens the log and the stores, and brings the services up. */
export async function longLedger() {
  const ledgerOf = async (count) => {
    const { movements, ...expected } = history(count, 1);
    const flags = ['--data', freshDir()];
    await lotstream('run', writeCsv('ledger.csv', movements), ...flags, ...POSTING, '--summarize');
    await checkPosted(flags, expected);
    const command = async (...args) => lotstream(...args, ...flags);
    return {
      async proof() {
        const { seconds, stdout } = await command('run', '--detail', 'totals');
        assert.match(stdout, /nothing was posted/i);
        return { seconds };
      },
      async restart() {
        const { seconds, stdout } = await command('run', '--detail', 'totals', '--summarize', ...POSTING);
        await checkPosted(flags, expected);
        assert.match(stdout, /FINAL/);
        return { seconds };
      },
      // On the last day but one, so that a day's movements follow it: 2,740 in the long ledger.
      async late(round) {
        const late = {
          account: accountOf(0),
          currency: 'EUR',
          date: '2025-12-30',
          document: `L${round}`,
          hundreds: -1,
          price: 15_000,
        };
        const { seconds, stdout } = await command(
          'run',
          writeCsv('late.csv', [late]),
          '--detail',
          'totals',
          '--summarize',
        );
        assert.match(stdout, /1 entry is due/);
        return { seconds };
      },
    };
  };
  const [long, short] = [await ledgerOf(1_000_000), await ledgerOf(1000)];
  const rows = [];
  for (const [kind, name] of [
    ['proof', 'A proof with nothing new on a ledger of 1,000,000'],
    ['restart', 'A restart of the services on it, up to a finished final run'],
    ['late', 'One late movement near its end, up to the proof'],
  ]) {
    const runs = await sideBySide(5, { long: long[kind], short: short[kind] });
    rows.push([
      name,
      secondsOf(runs.long),
      `a ledger of 1,000: ${secondsOf(runs.short)}`,
      `${times(runs.long.seconds / runs.short.seconds)} the time`,
    ]);
  }
  return rows;
}

export async function startUp() {
  const { movements } = history(5, 1);
  const csv = writeCsv('five.csv', movements);
  const seconds = async (run) => ({ seconds: (await run).seconds });
  const { node, ...ours } = await sideBySide(9, {
    node: () => seconds(timed(process.execPath, ['-e', ''])),
    '`--help`': () => seconds(lotstream('--help')),
    '`run` of five rows in an empty folder': () => seconds(lotstream('run', csv, '--data', freshDir())),
  });
  return Object.entries(ours).map(([name, run]) => [
    name,
    secondsOf(run),
    `Node alone: ${secondsOf(node)}`,
    '',
  ]);
}
