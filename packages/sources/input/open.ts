import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { InputError } from '../../domain/errors/index.js';
import { DEFAULT_LIMITS, type InputLimits, overUnpackedLimit } from './limits.js';
import type { Source } from './source.js';
import { type Stored, collect, storedAt } from './stored.js';
import { gunzip, isGzip, isZip, membersOf } from './unpack.js';

export interface InputFile extends Source {
  /** The first 32 hex digits of the SHA-256 of the unpacked content. Free after a complete pass. */
  id(): Promise<string>;
}

interface Content {
  readonly name: string;
  bytes(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

const HEAD_BYTES = 64 * 1024;

/** Parts that make a zip file one office document. */
const DOCUMENT_PARTS = ['[Content_Types].xml', 'xl/workbook.xml', 'META-INF/manifest.xml'];

/** The files at a path: itself if it is plain, gzip or a workbook, else the members of the zip file it is. */
export async function openFile(path: string, overrides: Partial<InputLimits> = {}): Promise<InputFile[]> {
  const limits = { ...DEFAULT_LIMITS, ...overrides };
  const stored = await storedAt(path, basename(path) || path, limits);
  const meter = unpackedMeter(stored, limits);
  const files: InputFile[] = [];
  for (const packed of await contentsOf(stored, limits)) {
    let content = packed;
    let head = await collect(content.bytes(), HEAD_BYTES);
    if (isGzip(head)) {
      content = { name: packed.name, bytes: () => gunzip(packed.bytes(), packed.name) };
      head = await collect(content.bytes(), HEAD_BYTES);
    }
    if (head.length === 0) throw new InputError({ file: content.name }, 'is empty');
    files.push(watched(stored, content, head, meter()));
  }
  return files;
}

async function contentsOf(stored: Stored, limits: InputLimits): Promise<Content[]> {
  const whole = { name: stored.name, bytes: () => stored.read(0, stored.size) };
  if (!isZip(await collect(stored.read(0, 4), 4))) return [whole];
  const members = await membersOf(stored, limits);
  if (members.some(({ path }) => DOCUMENT_PARTS.includes(path))) return [whole];
  if (members.length === 0) throw new InputError({ file: stored.name }, 'is a zip file without files');
  return members.map((member) => ({ name: `${stored.name}/${member.path}`, bytes: () => member.bytes() }));
}

/** gzip declares no size to trust, so each content reports how far it got, and their sum is limited. */
function unpackedMeter(stored: Stored, limits: InputLimits): () => (reached: number) => void {
  let total = 0;
  return () => {
    let counted = 0;
    return (reached) => {
      total += Math.max(0, reached - counted);
      counted = Math.max(counted, reached);
      const reason = total > stored.size && overUnpackedLimit(stored.size, total, limits);
      if (reason) throw new InputError({ file: stored.name }, reason);
    };
  };
}

/** Hashes every pass: a file is read more than once, and what is published must be what was checked. */
function watched(stored: Stored, content: Content, head: Buffer, reach: (size: number) => void): InputFile {
  const { name } = content;
  const changed = () =>
    new InputError({ file: name }, 'changed while it was being read; try again when it is complete');
  let id: string | undefined;

  async function* pass(): AsyncGenerator<Buffer, string> {
    if (await stored.hasChanged()) throw changed();
    const hash = createHash('sha256');
    let size = 0;
    try {
      for await (const chunk of content.bytes()) {
        const known = head.subarray(size, size + chunk.length);
        if (!known.equals(chunk.subarray(0, known.length))) throw changed();
        reach((size += chunk.length));
        hash.update(chunk);
        yield chunk;
      }
    } catch (error) {
      throw (await stored.hasChanged()) ? changed() : error;
    }
    const digest = hash.digest('hex').slice(0, 32);
    if (digest !== (id ?? digest) || (await stored.hasChanged())) throw changed();
    return (id = digest);
  }

  async function hashed(): Promise<string> {
    for (const chunks = pass(); ;) {
      const step = await chunks.next();
      if (step.done) return step.value;
    }
  }

  return { name, head, bytes: pass, id: async () => id ?? hashed() };
}
