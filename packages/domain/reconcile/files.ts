import type { IsoDate } from '../calendar/index.js';
import type { Findings } from './findings.js';

/** A file of Pershing's with a header, which has been accepted and not retracted. */
export interface DatedFile {
  readonly fileId: string;
  readonly name: string;
  readonly form: string;
  readonly dataDate: IsoDate;
  /** It holds only what has changed. A file that does not say so holds everything. */
  readonly isUpdate: boolean;
  readonly records: number;
}

export const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** From the order of arrival into that of their days. Of one day's files, the last to arrive stays last. */
export function inOrder(files: readonly DatedFile[]): DatedFile[] {
  return files.toSorted((a, b) => byText(a.dataDate, b.dataDate));
}

/** The last of one form's files, which replaces any others of its day. */
export function latestOf(files: readonly DatedFile[], findings: Findings): DatedFile | undefined {
  const latest = files.at(-1);
  for (const { name, fileId, dataDate } of files.slice(0, -1)) {
    if (dataDate !== latest?.dataDate) continue;
    findings.notice(
      `${name} (${fileId.slice(0, 8)}): ${latest.name} came later for ${dataDate} and replaces it.`,
    );
  }
  return latest;
}

/** Where in a file the records behind one figure lie, in whatever order they are read. */
export class Lines {
  count = 0;
  private first = Infinity;
  private last = 0;

  add(line: number): void {
    this.count++;
    this.first = Math.min(this.first, line);
    this.last = Math.max(this.last, line);
  }

  of({ name }: DatedFile): string {
    return this.count === 1 ? `${name} line ${this.first}` : `${name} lines ${this.first}-${this.last}`;
  }
}
