import type { DatedFile } from '../../domain/reconcile/index.js';
import type { Form } from '../../sources/pershing/layouts.js';
import { type PershingEvent, pershingTopic } from '../../streams/events/pershing.js';
import { type Pipeline, indexes, readFetches } from '../../streams/pipeline/index.js';

export type Add<F extends Form> = (file: DatedFile, record: PershingEvent<F>) => void;

/**
 * Gives each record of these files once, in no particular order, and says whether the log held them all. The
 * files are nearly always among the newest, so it reads ever longer stretches back from the topic's end.
 */
export async function readRecords<F extends Form>(
  { log }: Pipeline,
  form: F,
  files: readonly DatedFile[],
  add: Add<F>,
): Promise<boolean> {
  const topic = pershingTopic(form);
  // A file that was retracted and taken in again is in the topic twice.
  const wanted = new Map(files.map((file) => [file.fileId, { file, seen: new LineSet() }]));
  let left = files.reduce((count, { records }) => count + records, 0);
  const unread = await Promise.all(
    indexes(await log.partitions(topic.name)).map(async (partition) => ({
      partition,
      ...(await log.bounds(topic.name, partition)),
    })),
  );
  for (let span = Math.ceil(left / unread.length); left > 0; span *= 2) {
    if (unread.every(({ start, end }) => end <= start)) return false;
    for (const range of unread) {
      const [from, until] = [Math.max(range.start, range.end - span), range.end];
      range.end = from;
      for await (const { deliveries } of readFetches(log, topic, range.partition, { from, until })) {
        for (const { event } of deliveries) {
          const found = wanted.get(event.fileId);
          if (!found?.seen.add(event.line)) continue;
          add(found.file, event);
          if (--left === 0) return true;
        }
      }
    }
  }
  return true;
}

/** Thirty lines to a number, since a long chain of updates has millions. */
class LineSet {
  private readonly words = new Map<number, number>();

  /** False if it was there already. */
  add(line: number): boolean {
    const [at, bit] = [Math.floor(line / 30), 1 << (line % 30)];
    const word = this.words.get(at) ?? 0;
    this.words.set(at, word | bit);
    return (word & bit) === 0;
  }
}
