import { spawn } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pipeline as pipe } from 'node:stream/promises';
import { findRun, postedViews } from '../../books/queries/index.js';
import { UsageError, messageOf } from '../../domain/errors/index.js';
import { BATCHES, type BatchOutcome } from '../../streams/events/index.js';
import { type Pipeline, readAll } from '../../streams/pipeline/index.js';
import { exportJournal } from '../../views/exports/index.js';
import { EXIT } from '../output.js';
import type { Action } from '../program.js';
import type { Session } from '../session.js';

const DEFAULT_VERSION = 'ZJDE0002';

export const batch: Action<{ batchVersion?: string; force?: boolean }> = async (
  session,
  flags,
  [runId = ''],
) => {
  const pipeline = await session.existing();
  const { request, entries } = await findRun(pipeline, runId);
  if (request.mode !== 'final' || entries === 0)
    throw new UsageError(`Run ${runId} posted nothing, so there is no batch.`);
  const last = (await readAll(pipeline.log, BATCHES)).findLast((outcome) => outcome.runId === runId);
  if (last && last.status !== 'failed' && !flags.force) {
    const what =
      last.status === 'succeeded'
        ? 'succeeded'
        : 'was started, and may still be running or have loaded the batch,';
    throw new UsageError(
      `The batch processor ${what} for run ${runId} at ${last.at}. To run it again all the same, add --force.`,
    );
  }
  return (await processBatch(session, pipeline, runId, flags.batchVersion)) ? EXIT.done : EXIT.failure;
};

/** Writes a final run's F0911Z1 export and hands it to the config's command. The entries stay posted either way. */
export async function processBatch(
  session: Session,
  pipeline: Pipeline,
  runId: string,
  version?: string,
): Promise<boolean> {
  const { batchProcessor: processor, jde } = session.config;
  if (!processor) throw new UsageError('The config has no batchProcessor.');
  const channel = await pipeline.channel(BATCHES);
  const record = (status: BatchOutcome['status'], detail: string) =>
    pipeline.publish((outbox) =>
      outbox.put(channel, runId, { runId, status, detail, at: pipeline.now().toISOString() }),
    );

  const dir = resolve(processor.exportDir ?? join(pipeline.dataDir, 'exports'));
  const path = join(dir, `${runId}.f0911z1.csv`);
  await record('started', path);
  try {
    await mkdir(dir, { recursive: true, mode: processor.exportDir === undefined ? 0o700 : undefined });
    await pipe(
      exportJournal(postedViews(pipeline, runId), 'f0911z1', { jde }),
      createWriteStream(`${path}.part`, { flush: true }),
    );
    await rename(`${path}.part`, path);
    const [program, ...args] = processor.command;
    await execute(
      program,
      [...args, path, version ?? processor.version ?? DEFAULT_VERSION],
      processor.timeoutSeconds ?? 3600,
    );
  } catch (error) {
    session.logger.error(
      { runId },
      `The batch processor failed: ${messageOf(error)}. The entries stay posted. To try again: lotstream batch ${runId}`,
    );
    await record('failed', messageOf(error));
    return false;
  }
  await record('succeeded', path);
  return true;
}

/** Never through a shell. What it prints goes to standard error, since standard output is the report's. */
function execute(program: string, args: readonly string[], timeoutSeconds: number): Promise<void> {
  return new Promise((succeed, fail) => {
    spawn(program, args, { stdio: ['ignore', 2, 2], timeout: 1000 * timeoutSeconds })
      .on('error', fail)
      .on('exit', (code, signal) => {
        if (code === 0) succeed();
        else fail(new Error(`${program} ended with ${signal ?? `exit code ${code}`}`));
      });
  });
}
