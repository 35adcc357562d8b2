/**
 * Codecs of records and arrays as generated code. Each then has call sites of its own, which the engine can
 * inline; shared closures measured half as fast. Only our own field names go into the source.
 */
import type { Avro } from './types.js';

type Codec<T> = Pick<Avro<T>, 'read' | 'write'>;

let compiled = 0;

function compile<T>(types: readonly Avro<unknown>[], read: string, write: string): Codec<T> {
  // The number keeps V8 from taking two equal sources for one function.
  const source = `return { read(c) { ${read} }, write(c, v) { ${write} } }; // ${compiled++}`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see above
  const make = new Function(...types.map((_, i) => `t${i}`), source) as (
    ...types: Avro<unknown>[]
  ) => Codec<T>;
  return make(...types);
}

export function compileRecord<T>(fields: readonly { key: string; type: Avro<unknown> }[]): Codec<T> {
  const reads = fields.map(
    ({ key, type }, i) => `${key}: ${type.present ? 'c.readByte() === 0 ? null : ' : ''}t${i}.read(c)`,
  );
  const writes = fields.map(({ key, type }, i) => {
    const write = `t${i}.write(c, v.${key}, v);`;
    return type.present
      ? `if (v.${key} == null) c.buffer[c.at++] = 0; else { c.buffer[c.at++] = 2; ${write} }`
      : write;
  });
  return compile(
    fields.map(({ type }) => type.present ?? type),
    `return { ${reads.join(', ')} };`,
    writes.join('\n'),
  );
}

/** An array comes in blocks, up to an empty one. A negative count is followed by the block's size in bytes. */
export function compileArray<T>(type: Avro<T>): Codec<readonly T[]> {
  return compile(
    [type],
    `const items = [];
     for (let count = c.readLong(); count !== 0; count = c.readLong()) {
       if (count < 0) c.readLong();
       for (let left = Math.abs(count); left > 0; left--) items.push(t0.read(c));
     }
     return items;`,
    `if (v.length > 0) c.writeLong(v.length);
     for (let i = 0; i < v.length; i++) t0.write(c, v[i], v);
     c.buffer[c.at++] = 0;`,
  );
}
