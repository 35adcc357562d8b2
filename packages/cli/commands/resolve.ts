import { resolve as answer } from '../../books/commands/index.js';
import { listFiles } from '../../books/queries/index.js';
import { UsageError } from '../../domain/errors/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { counted } from '../../views/report/index.js';
import { print, printJson } from '../output.js';
import type { Action } from '../program.js';

interface Flags {
  readonly as?: string;
  readonly reason?: string;
  readonly code?: string;
  readonly file?: string;
  readonly json?: boolean;
}

export const resolve: Action<Flags> = async (session, { as: choice, reason, code, file, json }, ids) => {
  if (choice === undefined || reason === undefined)
    throw new UsageError('Say what the answer is, and why: --as CHOICE --reason TEXT.');
  const pipeline = await session.existing();
  const fileId = file === undefined ? undefined : await fileIdOf(pipeline, file);
  const answered = await answer(pipeline, { ids, code, fileId }, choice, session.author);
  await (await session.client(pipeline)).waitUntilValued();
  await (json
    ? printJson(answered.map(({ id, code, account }) => ({ id, code, account, choice })))
    : print([
        `Answered ${counted(answered.length, 'question')} with "${choice}". The next run shows what is due.\n`,
      ]));
  return undefined;
};

/** From a file's name, or the start of its id. */
export async function fileIdOf(pipeline: Pipeline, given: string): Promise<string> {
  const [file, other] = [...(await listFiles(pipeline)).values()].filter(
    ({ fileId, name, status }) =>
      status === 'accepted' &&
      (name === given || (given.length >= 8 && fileId.startsWith(given.toLowerCase()))),
  );
  if (file && !other) return file.fileId;
  throw new UsageError(
    `${file ? 'Several files have' : 'No file has'} the name or id ${given}. "lotstream status" lists the ids.`,
  );
}
