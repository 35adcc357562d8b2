import { recording } from '../../books/commands/index.js';
import { HaltError, UsageError } from '../../domain/errors/index.js';
import { ADOPTABLE, type RawStart, adoptTopic, readOpened } from '../../streams/pipeline/index.js';
import { print } from '../output.js';
import type { Action } from '../program.js';

interface Flags {
  readonly from?: string;
  readonly reason?: string;
  readonly partitions?: number;
}

export const adopt: Action<Flags> = async (session, flags, [name = '']) => {
  if (!ADOPTABLE.includes(name)) {
    throw new UsageError(
      `Only ${ADOPTABLE.join(', ')} can be adopted, each named without its prefix. The books depend on what the ` +
        'other topics held: see "A topic has changed" in docs/operations.md.',
    );
  }
  if (flags.reason === undefined) throw new UsageError('Say why with --reason. It is kept in the log.');
  const log = await session.connect();
  const offsets = await adoptTopic(log, name, {
    from: flags.from === undefined ? undefined : startOf(flags.from),
    partitions: flags.partitions ?? session.config.partitions ?? 4,
    by: session.user,
    at: new Date().toISOString(),
    reason: flags.reason,
  });
  // The decision is in lotstream.identity by now. While another topic keeps the log halted, it is only there.
  const pipeline = (await readOpened(log)) && (await session.find());
  const detail = `Adopted ${name}${offsets.length > 0 ? `, to be read from offsets ${offsets.join(', ')}` : ''}.`;
  if (pipeline) {
    const event = { type: 'action', action: 'adopt', subject: name, detail, author: session.author } as const;
    await recording(pipeline, (record) => record.audit(event)).catch((error: unknown) => {
      if (!(error instanceof HaltError)) throw error;
    });
  }
  await print([
    `${name} is adopted as it is now. Restart the services that halted.\n`,
    ...offsets.map(
      (offset, partition) => `The ingestor reads partition ${partition} from offset ${offset}.\n`,
    ),
  ]);
  return undefined;
};

function startOf(text: string): RawStart {
  if (text === 'beginning' || text === 'end') return text;
  if (/^\d{1,15}(,\d{1,15})*$/.test(text)) return text.split(',').map(Number);
  throw new UsageError(
    '--from must be beginning, end, or an offset for each partition, such as 120,0,97,15.',
  );
}
