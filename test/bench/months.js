import assert from 'node:assert/strict';
import { cpSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Firm, dateOf, writeCsv } from './inputs.js';
import {
  POSTING,
  checkPosted,
  freshDir,
  lotstream,
  secondsOf,
  sideBySide,
  sized,
  timeRatio,
  times,
  whole,
  work,
} from './tools.js';

const [MONTHS, MOVEMENTS, LEDGERS] = [Math.max(3, sized(41)), sized(30_000), 1000];

/** From January 2021, since a month that has not ended cannot be closed. */
const firstDayOf = (month) => (Date.UTC(2021, month, 1) - Date.UTC(2025, 0, 1)) / 86_400_000;

/** A data folder in which the last month has been valued, and each month before it posted and closed. */
async function firmIn(months) {
  const [firm, data] = [new Firm(LEDGERS), freshDir()];
  const log = ['--data', data];
  for (let month = 0; month < months; month++) {
    const [first, next] = [firstDayOf(month), firstDayOf(month + 1)];
    const file = writeCsv('month.csv', firm.movements(MOVEMENTS, first, next - first));
    const isClosed = month < months - 1;
    await lotstream('run', file, '--detail', 'totals', '--summarize', ...(isClosed ? POSTING : []), ...log);
    if (isClosed) await lotstream('close', '--through', dateOf(next - 1), ...log);
  }
  const proof = async (...args) => {
    const { seconds, stdout } = await lotstream('run', '--summarize', ...args);
    assert.match(stdout, /entries are due/);
    return { seconds };
  };
  return {
    async html() {
      const path = join(work, 'proof.html');
      return { ...(await proof('--html', path, ...log)), bytes: statSync(path).size };
    },
    async newMachine() {
      const copy = freshDir();
      cpSync(join(data, 'log.db'), join(copy, 'log.db'));
      const run = await proof('--detail', 'totals', '--data', copy);
      await lotstream('run', '--detail', 'totals', '--summarize', ...POSTING, '--data', copy);
      await checkPosted(['--data', copy], firm);
      rmSync(copy, { recursive: true });
      return run;
    },
  };
}

export async function months() {
  const [late, early] = [await firmIn(MONTHS), await firmIn(1)];
  const html = await sideBySide(3, { late: late.html, early: early.html });
  const lost = await sideBySide(3, { late: late.newMachine, early: early.newMachine });
  const withSize = (run) => `${secondsOf(run)}, ${(run.bytes / 1e6).toFixed(1)} MB`;
  return [
    [
      `A proof with its HTML in month ${MONTHS}, at ${whole(MOVEMENTS)} movements a month over 1,000 ledgers`,
      withSize(html.late),
      `month 1: ${withSize(html.early)}`,
      `${timeRatio(html.late, html.early)}, ${times(html.late.bytes / html.early.bytes)} the size`,
    ],
    [
      'A proof in that month with all stores lost, the months before it closed',
      secondsOf(lost.late),
      `month 1: ${secondsOf(lost.early)}`,
      timeRatio(lost.late, lost.early),
    ],
  ];
}
