import type { Actor, Client } from '../../packages/books/commands/index.js';
import { type Run, finalRunOf } from '../../packages/books/queries/index.js';
import { type ReadModel, cashAccountsOf } from '../../packages/books/queries/live/index.js';
import { UsageError, messageOf } from '../../packages/domain/errors/index.js';
import { checkF0911z1Account } from '../../packages/views/exports/index.js';

export type ProcessBatch = (runId: string) => Promise<unknown>;

/** Posts reviewed proofs, one at a time, and hands each to the batch processor. */
export class Poster {
  private posts: Promise<unknown> = Promise.resolve();
  private batches: Promise<unknown> = Promise.resolve();
  private isFinishing = false;
  private readonly posted = new Map<string, string>();

  constructor(
    private readonly model: ReadModel,
    private readonly client: Client,
    private readonly processBatch: ProcessBatch | undefined,
  ) {}

  /** Resolves to the final run's id. A second click finds the run of the first. */
  post(proof: Run, actor: Actor, { approves }: { approves: boolean }): Promise<string> {
    if (this.isFinishing)
      return Promise.reject(new UsageError('The console is stopping. Nothing was posted.'));
    const done = this.posts.then(() => this.postNow(proof, actor, approves));
    this.posts = done.catch(() => undefined);
    return done;
  }

  /** A post that has begun is seen through, with its batch. */
  async finish(): Promise<void> {
    this.isFinishing = true;
    await this.posts;
    await this.batches;
  }

  private async postNow({ request: proof }: Run, actor: Actor, approves: boolean): Promise<string> {
    const { model, client, processBatch } = this;
    const earlier = this.posted.get(proof.runId) ?? finalRunOf(model.runs(), proof.runId)?.request.runId;
    if (earlier !== undefined) return earlier;
    if (!proof.gainsAccount || !proof.lossesAccount)
      throw new UsageError('This proof has no gains and losses accounts to post to. Nothing was posted.');
    if (processBatch)
      for (const account of [proof.gainsAccount, proof.lossesAccount, ...cashAccountsOf(model)])
        checkF0911z1Account(account);

    if (approves) await client.approve(proof.runId, actor);
    const { request, entries } = await client.post(proof.runId, actor);
    const { runId } = request;
    const { logger } = model.pipeline;
    this.posted.set(proof.runId, runId);
    logger.info({ service: 'console', runId, proofId: proof.runId, entries }, 'posted');
    // It may take an hour, so the run's page tells how it went.
    if (processBatch && entries > 0) {
      this.batches = this.batches
        .then(() => processBatch(runId))
        .catch((error: unknown) =>
          logger.error({ runId }, `${messageOf(error)} To try again: lotstream batch ${runId}`),
        );
    }
    return runId;
  }
}
