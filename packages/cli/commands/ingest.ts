import { statSync } from 'node:fs';
import { type Receipt, ingestPath } from '../../../services/ingestor/index.js';
import { RATE_TABLES } from '../../domain/rates/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { printable } from '../../views/report/index.js';
import { EXIT, counted, print, printJson, progress, say } from '../output.js';
import type { Action } from '../program.js';
import type { Session } from '../session.js';

interface Flags {
  readonly json?: boolean;
}

const ingesting =
  (onlyRates: boolean): Action<Flags> =>
  async (session, { json }, inputs) => {
    const pipeline = await session.open();
    await (await session.client(pipeline)).send();
    const tell = async (line: string) => (json ? undefined : print([`${printable(line)}\n`]));
    const { receipts, isClean } = await ingestAll(session, pipeline, inputs, tell, onlyRates);
    if (json)
      await printJson(
        receipts.map((receipt) => ({
          ...('file' in receipt && withoutDialect(receipt.file)),
          ...receipt,
          file: undefined,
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
      const { published, deadLetters } = await ingestStream(pipeline, settings, process.stdin, (cause) =>
        say(`Dead letter: ${cause}`),
      );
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
      for (const receipt of await ingestPath(pipeline, settings, path, { onlyRates, onProgress })) {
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
