import { statSync } from 'node:fs';
import { type Receipt, ingestPath } from '../../../services/ingestor/index.js';
import type { Run } from '../../books/queries/index.js';
import { LotstreamError } from '../../domain/errors/index.js';
import { RATE_TABLES } from '../../domain/rates/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { counted, printable } from '../../views/report/index.js';
import { EXIT, print, printJson, progress, say } from '../output.js';
import type { Action } from '../program.js';
import type { Session } from '../session.js';

interface Flags {
  readonly json?: boolean;
  readonly counts?: boolean;
}

const ingesting =
  (onlyRates: boolean): Action<Flags> =>
  async (session, { json, counts = true }, inputs) => {
    const pipeline = await session.open();
    await (await session.client(pipeline)).send();
    const tell = async (line: string) => (json ? undefined : print([`${printable(line)}\n`]));
    const { receipts, isClean } = await ingestAll(session, pipeline, inputs, tell, onlyRates);
    const rows = counts && !onlyRates ? await rowsOf(pipeline, receipts) : new Map<Receipt, Rows>();
    for (const [{ name }, found] of rows) await tell(describeRows(name, found));
    if (json)
      await printJson(
        receipts.map((receipt) => ({
          ...('file' in receipt && withoutDialect(receipt.file)),
          ...receipt,
          file: undefined,
          rows: rows.get(receipt),
        })),
      );
    return isClean ? EXIT.done : EXIT.usage;
  };

export const ingest = ingesting(false);
export const rates = ingesting(true);

export function withoutDialect<T extends { dialect: unknown }>({ dialect, ...file }: T): Omit<T, 'dialect'> {
  return file;
}

/** A refusal is said on standard error, and does not hold up the other inputs. */
export async function ingestAll(
  session: Session,
  pipeline: Pipeline,
  inputs: readonly string[],
  tell: (line: string) => Promise<void> | void,
  onlyRates = false,
): Promise<{ receipts: Receipt[]; isClean: boolean }> {
  const settings = session.ingestSettings;
  const receipts: Receipt[] = [];
  let isClean = true;
  for (const input of inputs) {
    if (input === '-' && !onlyRates) {
      const { ingestStream } = await import('../../../services/ingestor/stream.js');
      // A pipe may stay open all day, and must follow settings that change meanwhile.
      const ended = new AbortController();
      const following = session.followSettings(pipeline, ended.signal);
      const { published, deadLetters } = await ingestStream(pipeline, settings, process.stdin, (cause) =>
        say(`Dead letter: ${cause}`),
      ).finally(() => {
        ended.abort();
        return following;
      });
      await tell(
        `standard input: ${counted(published, 'message')} published${deadLetters > 0 ? `, ${counted(deadLetters, 'dead letter')}` : ''}`,
      );
      isClean &&= deadLetters === 0;
      continue;
    }
    const isFolder = statSync(input, { throwIfNoEntry: false })?.isDirectory();
    const paths = isFolder
      ? await (await import('../../../services/ingestor/folder.js')).filesInOrder(input, settings)
      : [input];
    if (paths.length === 0) say(`${input} holds no files.`);
    for (const path of paths) {
      const onProgress = (records: number) => progress.show(`${path}: ${counted(records, 'record')} checked`);
      for (const receipt of await ingestPath(pipeline, settings, path, {
        onlyRates,
        onProgress,
        author: session.actor,
      })) {
        receipts.push(receipt);
        if (receipt.status === 'refused') say(receipt.cause);
        else await tell(describe(receipt));
        if (receipt.status === 'accepted')
          for (const notice of receipt.file.notices) say(`Notice: ${notice}`);
        const overlap = settings.tables?.overlap;
        if (receipt.status === 'repeated' && overlap && receipt.file.dialect !== null)
          say(
            `Notice: --${overlap} changes nothing for ${receipt.name}, which is already ingested. If it raised a question, answer that with "lotstream resolve".`,
          );
        isClean &&= receipt.status !== 'refused';
      }
    }
  }
  return { receipts, isClean };
}

export interface Rows {
  readonly new: number;
  readonly repeats: number;
  readonly corrections: number;
  readonly inQuestion: number;
}

/** What the files that were just accepted have brought. They stay accepted even if that cannot be found out. */
export async function rowsOf(
  pipeline: Pipeline,
  receipts: readonly Receipt[],
  run?: Run,
): Promise<Map<Receipt, Rows>> {
  const taken = receipts.flatMap((receipt) =>
    receipt.status === 'accepted' && receipt.file.movements > 0 ? [receipt] : [],
  );
  const rows = new Map<Receipt, Rows>();
  if (taken.length === 0) return rows;
  const { recordsOfFile, sumOfCounts, withBooks } = await import('../../books/queries/index.js');
  await withBooks(pipeline, run, (books) => {
    for (const receipt of taken) {
      const { read, repeats, corrections, inQuestion } = sumOfCounts(
        recordsOfFile(books, receipt.file.fileId),
      );
      rows.set(receipt, { new: read - repeats - corrections, repeats, corrections, inQuestion });
    }
  }).catch((error: unknown) => {
    if (!(error instanceof LotstreamError)) throw error;
    say(`Warning: the files are published, but their rows could not be counted. ${error.message}`);
  });
  return rows;
}

export function describeRows(name: string, rows: Rows): string {
  const asked = rows.inQuestion > 0 ? `; ${rows.inQuestion} in question` : '';
  return `${name}: ${counted(rows.new, 'new row')}, ${counted(rows.repeats, 'repeat')}, ${counted(rows.corrections, 'correction')}${asked}`;
}

function describe({ status, name, file }: Extract<Receipt, { file: unknown }>): string {
  const id = `id ${file.fileId.slice(0, 12)}`;
  if (status === 'repeated')
    return `${name}: already ingested${file.name === name ? '' : ` as ${file.name}`}, nothing changes (${id})`;
  const isRates = ['RATES', ...RATE_TABLES].includes(file.form ?? '');
  const counts = isRates
    ? counted(file.records, 'rate')
    : `${counted(file.records, 'record')}, ${counted(file.movements, 'movement')}`;
  return `${name}: ${file.form ?? ''}, ${counts} (${id})`;
}
