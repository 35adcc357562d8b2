import type { Source } from '../../../domain/fifo/index.js';
import * as a from '../../../streams/avro/index.js';
import type { Processor } from '../../../streams/pipeline/index.js';
import { type Store, sortable } from '../../../streams/store/index.js';

const STRETCH = 256;

const stretch = a.record('Stretch', 'Records of one file that lie together on a partition.', {
  firstLine: a.long,
  from: a.long,
  until: a.long,
});

/** From file and line to offsets. One key for many records keeps it cheap to build. */
export class RecordIndex implements Processor<Source> {
  private open:
    { fileId: string; firstLine: number; lastLine: number; from: number; until: number } | undefined;

  constructor(private readonly store: Store) {}

  handle({ fileId, line }: Source, offset: number): undefined {
    const { open } = this;
    if (open?.fileId === fileId && line > open.lastLine && offset < open.from + STRETCH) {
      [open.lastLine, open.until] = [line, offset + 1];
    } else {
      this.save();
      this.open = { fileId, firstLine: line, lastLine: line, from: offset, until: offset + 1 };
    }
  }

  save(): boolean {
    if (this.open) this.store.put(keyOf(this.open.fileId, this.open.lastLine), stretch, this.open);
    this.open = undefined;
    return true;
  }

  /** Where that line is, if this partition has it. */
  offsetsOf({ fileId, line }: Source): { from: number; until: number } | undefined {
    const [[, found] = []] = this.store.scan(`lines/${fileId}/`, stretch, keyOf(fileId, line));
    return found && found.firstLine <= line ? found : undefined;
  }
}

const keyOf = (fileId: string, lastLine: number) => `lines/${fileId}/${sortable(lastLine)}`;
