import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { whileRunning, withBroker } from './broker.js';
import { Firm, writeCsv } from './inputs.js';
import { CLI, POSTING, checkPosted, lotstream, sized, times, whole } from './tools.js';

const [FILES, DAYS_A_FILE, PER_FILE] = [20, 18, sized(500_000)];

/** So far, of the largest. Linux only. */
const peakMegabytes = (processes) =>
  Math.max(
    ...processes.map(
      ({ pid }) => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024,
    ),
  );

/** File after file, each posted, through services that stay up. Every record is kept on three brokers. */
async function run({ prefix, flags }) {
  const log = flags(prefix());
  await lotstream('refresh', ...log);
  const commands = ['lot-engine', 'lot-engine', 'journal-writer'].map((service) => [
    CLI,
    'serve',
    service,
    ...log,
  ]);
  return whileRunning(commands, async (services) => {
    await sleep(8000); // For the partitions to be shared out.
    const firm = new Firm(1000);
    const peaks = [];
    let seconds = 0;
    for (let n = 0; n < FILES; n++) {
      const file = writeCsv('scale.csv', firm.movements(PER_FILE, n * DAYS_A_FILE, DAYS_A_FILE));
      seconds += (await lotstream('run', file, '--summarize', '--detail', 'totals', ...POSTING, ...log))
        .seconds;
      peaks.push(peakMegabytes(services));
      console.error(`File ${n + 1} of ${FILES}: ${whole(seconds)} s, ${whole(peaks.at(-1))} MB`);
    }
    await checkPosted(log, firm);
    const [early, last] = [peaks[FILES / 5 - 1], peaks.at(-1)];
    return [
      [
        `${whole(FILES * PER_FILE)} CSV movements in ${FILES} files, posted through three brokers and two engines`,
        `${whole(seconds)} s, ${whole(last)} MB in the largest service`,
        `after a fifth of them: ${whole(early)} MB`,
        `${times(last / early)} the memory`,
      ],
    ];
  });
}

export const scale = () => withBroker(run, { nodes: 3 });
