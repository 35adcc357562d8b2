import type { Run } from '../../packages/books/queries/index.js';
import type { ReadModel } from '../../packages/books/queries/live/index.js';
import { UsageError, messageOf } from '../../packages/domain/errors/index.js';
import { checkF0911z1Account } from '../../packages/views/exports/index.js';
import type { Site } from './site.js';

export type ProcessBatch = (runId: string) => Promise<unknown>;

/** The proof that a person reviewed. A final run names the one that `Client.post` made to check it. */
export function reviewedProofOf(model: ReadModel, { request }: Run): string | null {
  return request.proofId === null ? null : (model.run(request.proofId)?.request.proofId ?? request.proofId);
}

export function finalRunOf(model: ReadModel, proofId: string): Run | undefined {
  const isPosted = (run: Run) => run.request.mode === 'final' && run.status !== 'stale';
  return model.runs().find((run) => isPosted(run) && reviewedProofOf(model, run) === proofId);
}

/** Posts reviewed proofs, one at a time, and hands each to the batch processor. */
export class Poster {
  private posts: Promise<unknown> = Promise.resolve();
  private batches: Promise<unknown> = Promise.resolve();
  private isFinishing = false;
  private readonly posted = new Map<string, string>();

  constructor(
    private readonly site: Site,
    private readonly processBatch: ProcessBatch | undefined,
  ) {}

  /** Resolves to the final run's id. A second click finds the run of the first. */
  post(proof: Run, requestedBy: string): Promise<string> {
    if (this.isFinishing)
      return Promise.reject(new UsageError('The console is stopping. Nothing was posted.'));
    const done = this.posts.then(() => this.postNow(proof, requestedBy));
    this.posts = done.catch(() => undefined);
    return done;
  }

  /** A post that has begun is seen through, with its batch. */
  async finish(): Promise<void> {
    this.isFinishing = true;
    await this.posts;
    await this.batches;
  }

  private async postNow({ request: proof }: Run, requestedBy: string): Promise<string> {
    const { model, client, settings } = this.site;
    const { processBatch } = this;
    const earlier = this.posted.get(proof.runId) ?? finalRunOf(model, proof.runId)?.request.runId;
    if (earlier !== undefined) return earlier;
    const { cashAccounts } = settings;
    if (!proof.gainsAccount || !proof.lossesAccount)
      throw new UsageError('This proof has no gains and losses accounts to post to. Nothing was posted.');
    for (const account of processBatch
      ? [proof.gainsAccount, proof.lossesAccount, ...Object.values(cashAccounts ?? {})]
      : [])
      checkF0911z1Account(account);

    const { request, entries } = await client.post(proof.runId, { by: requestedBy });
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
