import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { BlobRef, StoreFile } from './file.js';
import { Leaf } from './leaf.js';

/** Any change to how leaves, their values or the names below are written needs the next number. */
export const PAGE_LAYOUT = 1;

/** A leaf or a long value, for copying a store. Its name changes with its content. */
export interface Page {
  readonly name: string;
  size(): number;
  read(): Buffer;
}

const LEAVES_AT_A_TIME = 500;

/** Goes from each leaf to the one at its upper bound, so damage cannot hide any. */
export async function pagesOf(file: StoreFile, blobsIn: (leaf: Leaf) => BlobRef[]): Promise<Page[]> {
  const pages: Page[] = [];
  for (let low: string | null = '', count = 1; low !== null; count++) {
    const [leaf, key]: [Leaf, string] = [file.readLeaf(low), low];
    const bytes = leaf.encode();
    const [name, { length }] = [createHash('sha256').update(bytes).digest('base64').slice(0, 16), bytes];
    pages.push(leafPage(file, key, name, length), ...blobsIn(leaf).map((blob) => blobPage(file, blob)));
    low = leaf.high;
    if (count % LEAVES_AT_A_TIME === 0) await nextTurn();
  }
  return pages;
}

function leafPage(file: StoreFile, low: string, name: string, size: number): Page {
  return { name, size: () => size, read: () => file.readLeaf(low).encode() };
}

function blobPage(file: StoreFile, blob: BlobRef): Page {
  return { name: `${blob.id}:${blob.crc}`, size: () => file.blobSize(blob), read: () => file.readBlob(blob) };
}

/** A long value is checked whenever it is read, by the checksum in its leaf. */
export function addPage(file: StoreFile, name: string, bytes: Buffer): void {
  if (name.includes(':')) return file.restoreBlob(parseInt(name), bytes);
  const leaf = Leaf.decode(bytes);
  if (!leaf) throw file.damaged('a leaf fails its checksum');
  file.writeLeaf(leaf, bytes);
}
