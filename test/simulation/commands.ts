import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Client,
  StaleProofError,
  makeRequest,
  resolve,
  retract,
} from '../../packages/books/commands/index.js';
import { listRuns, runOf } from '../../packages/books/queries/runs.js';
import { RUNS } from '../../packages/streams/events/index.js';
import { pack } from '../../packages/streams/log/batch.js';
import { readAll } from '../../packages/streams/pipeline/index.js';
import { ingestPath } from '../../services/ingestor/files.js';
import { rederive } from '../../services/ingestor/rederive.js';
import { ingestStream } from '../../services/ingestor/stream.js';
import { inputsFrom } from './inputs.js';

export const WEIGHTS = {
  ingest: 9,
  ingestAgain: 3,
  pipe: 2,
  bridge: 3,
  retract: 2,
  refresh: 2,
  rederive: 1,
  run: 7,
  revalue: 2,
  reviewAndPost: 2,
  close: 2,
  reopen: 1,
  answer: 1,
  reverse: 4,
  changeAccounts: 1,
  revalueAndReverse: 1,
  changeClosedPeriod: 1,
};

/**
 * What users do, each as the body of a process. `told` collects what they handed in and what they were promised,
 * which is all that the auditor knows beside the topics.
 */
export function commandsFor({ chance, log, dir, partitions, note }) {
  const { between, pick, oneIn, some, weighted } = chance;
  const inputs = inputsFrom(chance);
  const told = {
    inputs: new Map(),
    accepted: new Set(),
    retracted: new Set(),
    closed: new Set(),
    runs: new Map(),
  };
  const maybe = (odds, value) => (oneIn(odds) ? value : null);
  let runs = 0;

  /** `least` and `most` count the copies of a message that its topic may hold. */
  const handIn = (input) =>
    told.inputs.get(input.id) ?? told.inputs.set(input.id, { ...input, least: 0, most: 0 }).get(input.id);
  const handedIn = (isWanted) => [...told.inputs.values()].filter(isWanted);
  const messages = () =>
    some(1, 3, () => (oneIn(6) && pick(handedIn((m) => m.isMessage))) || handIn(inputs.message()));

  async function ingest(pipeline, file) {
    const path = join(dir, `${file.id}.txt`);
    if (!existsSync(path)) writeFileSync(path, file.content);
    const [{ status, cause }] = await ingestPath(pipeline, { tables: { decimalMark: '.' } }, path);
    if ((status === 'refused') !== Boolean(file.isBad)) throw new Error(`A file was ${status}. ${cause}`);
    if (!file.isBad) told.accepted.add(file.id);
  }

  /** The real client, but for how it waits: the services are processes of the simulation. */
  class SteppedClient extends Client {
    constructor(pipeline, process, settings = {}) {
      super(pipeline, {}, settings);
      this.process = process;
    }

    async ask(options) {
      const request = makeRequest({ ...options, runId: `R${++runs}` }, this.pipeline.now());
      const mustSee = [...told.accepted];
      await this.send({ type: 'run', request });
      told.runs.set(request.runId, { mustSee });
      return request.runId;
    }

    async run(options) {
      const runId = await this.ask(options);
      for (;;) {
        const outcomes = (await readAll(this.pipeline.log, RUNS)).filter(
          (outcome) => outcome.runId === runId,
        );
        if (outcomes.length === partitions) return runOf(outcomes[0], outcomes);
        await this.process.step('waiting');
      }
    }
  }

  const ACCOUNTS = { gainsAccount: '7510', lossesAccount: '7520' };
  const ME = { by: 'me', reason: 'why not' };
  /** Lets only these refusals pass. */
  const refused = (pattern) => (error) => {
    if (!(error instanceof StaleProofError || pattern?.test(error.message))) throw error;
  };
  const runOptions = () => ({
    gainsAccount: pick(['7510', '7511']),
    lossesAccount: pick(['7520', '7521']),
    mode: pick(['proof', 'final', 'final']),
    summarize: oneIn(3),
    account: maybe(6, pick(inputs.ledgers).account),
    currency: maybe(6, pick(inputs.ledgers).currency),
    cutOff: maybe(3, inputs.day()),
    glDate: maybe(8, inputs.day()),
    closedThrough: maybe(8, inputs.day()),
    runDate: '2025-01-31',
  });

  const commands = {
    ingest: (pipeline) =>
      ingest(
        pipeline,
        handIn(inputs[weighted({ ledgerFile: 8, rateFile: 2, messageFile: 1, badFile: 1 })]()),
      ),
    async ingestAgain(pipeline) {
      const files = handedIn((input) => !input.isMessage);
      if (files.length > 0) await ingest(pipeline, oneIn(2) ? files.at(-1) : pick(files));
    },
    async pipe(pipeline) {
      const sent = messages();
      for (const message of sent) message.most++;
      try {
        await ingestStream(
          pipeline,
          {},
          sent.map(({ content }) => Buffer.from(content)),
          () => undefined,
        );
        for (const message of sent) message.least++;
      } catch (error) {
        if (!error.message.includes('Send the messages again')) throw error;
      }
    },
    /** An MQ bridge, which is no part of the product and does not fail. */
    async bridge() {
      const sent = messages();
      const batch = pack(
        sent.map(({ content }) => ({ key: null, value: Buffer.from(content.replace('\n', '')) })),
      );
      const writer = await log.writer({ service: 'bridge', partition: 0 });
      await writer.transact((transaction) =>
        transaction.append('pershing.gact.raw', between(0, partitions - 1), batch),
      );
      for (const message of sent) [message.least, message.most] = [message.least + 1, message.most + 1];
    },
    async retract(pipeline) {
      const input = pick(handedIn(({ id, least }) => told.accepted.has(id) || least > 0));
      if (!input) return;
      try {
        await retract(pipeline, input.id);
        told.retracted.add(input.id);
      } catch (error) {
        // The message may still be on the raw topic, or a dead letter that has been taken back.
        if (!(input.isMessage && error.message.startsWith('No file or message'))) throw error;
      }
    },
    refresh: (pipeline, process) =>
      new SteppedClient(pipeline, process).send({
        type: 'refresh',
        account: maybe(3, pick(inputs.ledgers).account),
        fullRebuild: oneIn(3),
        startDate: maybe(3, inputs.day()),
        includeVoided: oneIn(3),
        excludeHeld: oneIn(3),
        method: 'fifo',
        sameDay: 'listed',
        keeps: 'nothing',
      }),
    rederive: (pipeline) => rederive(pipeline, {}),
    answer: (pipeline) =>
      resolve(pipeline, { code: 'changes-closed-period' }, 'post', {
        ...ME,
        at: pipeline.now().toISOString(),
      }).then(() => note('a change to a closed period is allowed'), refused(/No open question/)),
    run: (pipeline, process) => new SteppedClient(pipeline, process).ask(runOptions()),
    revalue: (pipeline, process) =>
      new SteppedClient(pipeline, process).ask({
        ...runOptions(),
        kind: 'unrealized',
        cutOff: pick(['2025-01-17', '2025-01-21']),
      }),
    async reviewAndPost(pipeline, process) {
      const client = new SteppedClient(pipeline, process);
      const revaluation = maybe(5, { kind: 'unrealized', cutOff: '2025-01-21' });
      const proof = await client.run({ ...runOptions(), ...revaluation, mode: 'proof' });
      await client.post(proof.request.runId, ME).catch(refused());
    },
    async close(pipeline, process, { through = inputs.day(), isForced = !oneIn(3) } = {}) {
      await new SteppedClient(pipeline, process)
        .close({ through, isForced }, ME)
        .then(({ check }) => check && told.closed.add(through), refused(/not closed|already closed/));
    },
    reopen: (pipeline, process) =>
      new SteppedClient(pipeline, process).reopen(inputs.day(), ME).catch(refused(/is open/)),
    async reverse(pipeline, process) {
      const finals = (await listRuns(pipeline)).filter(
        ({ request, status, entries }) => request.mode === 'final' && status === 'done' && entries > 0,
      );
      if (finals.length === 0) return;
      const client = new SteppedClient(pipeline, process);
      const { runId } = (oneIn(2) ? finals.at(-1) : pick(finals)).request;
      const reviewed = async () => client.post((await client.reverse(runId, ME, 'proof')).request.runId, ME);
      await (oneIn(3) ? reviewed() : client.reverse(runId, ME, 'final')).catch(refused());
    },
    // These two series would hardly ever come about by chance.
    async revalueAndReverse(pipeline, process) {
      await ingest(pipeline, handIn(inputs.rateFile()));
      const client = new SteppedClient(pipeline, process);
      const { request, entries } = await client.run({
        ...ACCOUNTS,
        mode: 'final',
        kind: 'unrealized',
        cutOff: '2025-01-21',
      });
      if (entries > 0) await client.reverse(request.runId, ME, 'final').catch(refused());
    },
    async changeClosedPeriod(pipeline, process) {
      if ((await new SteppedClient(pipeline, process).run({ ...ACCOUNTS, mode: 'final' })).entries === 0)
        return;
      await commands.close(pipeline, process, { through: '2025-01-20', isForced: true });
      await commands.retract(pipeline);
    },
    changeAccounts: (pipeline, process) =>
      new SteppedClient(pipeline, process, {
        cashAccounts: { [pick(inputs.ledgers).account]: pick(['1110', '1111']) },
      }).send(),
    postEverything: (pipeline, process) =>
      new SteppedClient(pipeline, process).ask({ ...ACCOUNTS, mode: 'final' }),
  };
  return { commands, told };
}
