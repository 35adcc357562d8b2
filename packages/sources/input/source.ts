/** The content of one file, unpacked. Readers take this, so they never touch the file system. */
export interface Source {
  /** As errors name it: `031425.FT90`, or `night.zip/031425.FT90`. */
  readonly name: string;
  /** The first 64 KiB or all there is: enough to tell what the file is. */
  readonly head: Buffer;
  /** Streams the content from its start, as often as asked. Chunks are never reused. */
  bytes(): AsyncIterable<Buffer>;
}
