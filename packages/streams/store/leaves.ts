import type { StoreFile } from './file.js';
import type { Leaf } from './leaf.js';

/** A leaf is read and written whole: larger ones cost scattered keys more, and smaller ones mean more rows. */
const MOST_KEYS = 48;
const MOST_LEAVES = 512;

/** The leaves of a file that are in memory, in key order. A changed one stays until it has been written. */
export class Leaves {
  private cached: Leaf[] = [];
  private dirty: Leaf[] = [];
  private last: Leaf | undefined;

  /** @param beforeWrite Encodes what is pending in a leaf. */
  constructor(
    private readonly file: StoreFile,
    private readonly beforeWrite: (leaf: Leaf) => void,
  ) {}

  /** The leaf that covers the key. It may be changed only until the next call. */
  of(key: string): Leaf {
    if (this.last?.covers(key)) return this.last;
    const found = this.cached[this.placeAfter(key) - 1];
    if (found?.covers(key)) return (this.last = found);
    if (this.cached.length >= MOST_LEAVES) this.evict();
    return (this.last = this.add(this.file.readLeaf(key)));
  }

  /** After a key has been set. */
  grown(leaf: Leaf): void {
    this.markDirty(leaf);
    if (leaf.keys.length <= MOST_KEYS) return;
    this.markDirty(this.add(leaf.split(MOST_KEYS / 2)));
    if (this.cached.length >= MOST_LEAVES) this.evict();
  }

  /** After a key has been removed. An empty leaf gives its range to the next. */
  shrunk(leaf: Leaf): void {
    this.markDirty(leaf);
    if (leaf.keys.length > 0 || leaf.high === null) return;
    const next = this.of(leaf.high);
    this.file.deleteLeaf(next);
    leaf.isDirty = next.isDirty = false;
    this.cached = this.cached.filter((each) => each !== leaf && each !== next);
    this.markDirty((this.last = this.add(next.widenedTo(leaf.low))));
  }

  /** Into the file's open transaction. */
  write(): void {
    for (const leaf of this.dirty) {
      if (!leaf.isDirty) continue;
      this.beforeWrite(leaf);
      this.file.writeLeaf(leaf);
      leaf.isDirty = false;
    }
    this.dirty = [];
  }

  /** Writes what has changed, and forgets all. */
  evict(): void {
    this.write();
    this.cached = [];
    this.last = undefined;
  }

  private markDirty(leaf: Leaf): void {
    if (!leaf.isDirty) this.dirty.push(leaf);
    leaf.isDirty = true;
  }

  private add(leaf: Leaf): Leaf {
    this.cached.splice(this.placeAfter(leaf.low), 0, leaf);
    return leaf;
  }

  /** Of the first leaf that starts above the key. */
  private placeAfter(key: string): number {
    let from = 0;
    let to = this.cached.length;
    while (from < to) {
      const middle = (from + to) >> 1;
      if ((this.cached[middle]?.low ?? key) <= key) from = middle + 1;
      else to = middle;
    }
    return from;
  }
}
