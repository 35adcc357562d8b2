import assert from 'node:assert/strict';
import { accountOf, history, writeCsv } from './inputs.js';
import {
  POSTING,
  checkPosted,
  freshDir,
  lotstream,
  secondsOf,
  sideBySide,
  sized,
  timeRatio,
  whole,
} from './tools.js';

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
          price: 13_500,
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
  const [long, short] = [await ledgerOf(sized(1_000_000)), await ledgerOf(1000)];
  const rows = [];
  for (const [kind, name] of [
    ['proof', `A proof with nothing new on a ledger of ${whole(sized(1_000_000))}`],
    ['restart', 'A restart of the services on it, up to a finished final run'],
    ['late', 'One late movement near its end, up to the proof'],
  ]) {
    const runs = await sideBySide(5, { long: long[kind], short: short[kind] });
    rows.push([
      name,
      secondsOf(runs.long),
      `a ledger of 1,000: ${secondsOf(runs.short)}`,
      timeRatio(runs.long, runs.short),
    ]);
  }
  return rows;
}
