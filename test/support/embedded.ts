import { resolve } from '../../packages/books/commands/resolve.js';
import { openQuestions } from '../../packages/books/queries/questions.js';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Client } from '../../packages/books/commands/client.js';
import { retract } from '../../packages/books/commands/retract.js';
import { postedViews, reportOf, withBooks } from '../../packages/books/queries/report.js';
import { openEmbeddedLog } from '../../packages/streams/log/embedded/index.js';
import { Pipeline } from '../../packages/streams/pipeline/index.js';
import { reportJson } from '../../packages/views/report/json.js';
import { ingestPath } from '../../services/ingestor/files.js';
import { rawTopicIngestor } from '../../services/ingestor/raw-topic.js';
import { ingestStream } from '../../services/ingestor/stream.js';
import { journalWriter } from '../../services/journal-writer/index.js';
import { lotEngine } from '../../services/lot-engine/index.js';
import { scratch } from './scratch.js';

export const FINAL = { mode: 'final', gainsAccount: '7510', lossesAccount: '7520' };

export const quiet = { info() {}, warn() {}, error() {} };

/** The real services on an embedded log, inside the test's process, which is far quicker than the command. */
export async function firm({ settings = {}, policy, dir = scratch(), ...options } = {}) {
  const log = await openEmbeddedLog(dir);
  onTestFinished(() => log.close());
  const pipeline = await Pipeline.open({ log, dataDir: dir, logger: quiet, ...options });
  const services = { ingestor: rawTopicIngestor(settings), lotEngine, journalWriter };
  const clientWith = (policy) => {
    const mark = policy && {
      type: 'policy',
      feeds: null,
      places: null,
      rateTable: null,
      rateRule: null,
      ...policy,
    };
    return new Client(pipeline, services, { timeoutMs: 60_000, policy: mark });
  };
  const report = async (result) => {
    const entries = await result.readEntries();
    return withBooks(pipeline, result, (books) =>
      JSON.parse([...reportJson(reportOf(result, entries, books, pipeline.base))].join('')),
    );
  };
  let files = 0;
  const self = {
    dir,
    pipeline,
    client: clientWith(policy),
    report,
    configure: (next) => (self.client = clientWith(next)),
    /** Resolves to the file's id. */
    async drop(content, name = `file${++files}`) {
      writeFileSync(join(dir, name), content);
      const [receipt] = await ingestPath(pipeline, settings, join(dir, name));
      if (receipt.status === 'refused') throw new Error(receipt.cause);
      return receipt.file.fileId;
    },
    retract: (id) => retract(pipeline, id),
    send: (...messages) =>
      ingestStream(pipeline, settings, [Buffer.from(messages.join(''))], () => undefined),
    refresh: (given = {}) =>
      self.client.refresh({
        type: 'refresh',
        account: null,
        fullRebuild: false,
        startDate: null,
        includeVoided: false,
        excludeHeld: false,
        method: 'fifo',
        sameDay: 'listed',
        keeps: 'nothing',
        ...given,
      }),
    /** Gives that answer to the open questions of a code, if there are any. */
    async answer(code, choice) {
      const open = await withBooks(pipeline, undefined, openQuestions);
      const ids = open.filter((question) => question.code === code).map(({ id }) => id);
      const author = { by: 'test', at: new Date(0).toISOString(), reason: 'It is so.' };
      if (ids.length > 0) await resolve(pipeline, { ids }, choice, author);
    },
    /** Resolves to what `run --json` prints. */
    run: async (runOptions = {}) => report(await self.client.run(runOptions)),
    async journal() {
      const entries = [];
      for await (const entry of postedViews(pipeline)) entries.push(entry);
      return entries;
    },
    close: () => log.close(),
  };
  return self;
}

/** A ledger of a report, in the shape of the scenarios' expected figures. */
export const figuresOf = ({ account, currency, gain, loss, differences, openLots }) => ({
  account,
  currency,
  gain,
  loss,
  differences: differences.map(({ date, difference }) => [date, difference]),
  openLots: openLots.map(({ amount, baseAmount }) => [amount, baseAmount]),
});
