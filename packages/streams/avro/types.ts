/**
 * An event is declared once, from these parts, and that gives its TypeScript type, its Avro schema and its
 * codec. The codec reads only this exact schema; topic.ts has avsc translate what other versions wrote.
 */
import { type IsoDate, epochDay } from '../../domain/calendar/index.js';
import { AMOUNT_PLACES, type Amount } from '../../domain/money/index.js';
import { called, inlined } from './compile.js';
import type { Cursor } from './cursor.js';
import { recentDate, recentStrings } from './recent.js';

export type Schema = string | readonly Schema[] | { readonly [key: string]: unknown };

export interface Avro<T> {
  /** `named` holds the names already defined, which Avro wants referred to from then on. */
  schema(named: Set<string>): Schema;
  readonly read: (cursor: Cursor) => T;
  /** `parent` is the record that the value is a field of. */
  write(cursor: Cursor, value: T, parent: unknown): void;
  /** What a reader takes for a field that an older writer did not have. */
  readonly fallback?: unknown;
}

export type Infer<A> = A extends Avro<infer T> ? T : never;

/** A type that is a pair of the cursor's methods. */
const primitive = <T>(name: 'Long' | 'String' | 'Unscaled') =>
  inlined<T>({ read: () => `c.read${name}()`, write: (_, value) => `c.write${name}(${value});` });

export const boolean: Avro<boolean> = {
  schema: () => 'boolean',
  ...inlined({ read: () => 'c.readByte() !== 0', write: (_, value) => `b[c.at++] = ${value} ? 1 : 0;` }),
};

export const long: Avro<number> = { schema: () => 'long', ...primitive('Long') };

export const int: Avro<number> = { ...long, schema: () => 'int' };

export const string: Avro<string> = { schema: () => 'string', ...primitive('String') };

/** A string that has few values at a time, such as an account or a file id. */
export function repeatedString(): Avro<string> {
  return { ...string, ...recentStrings() };
}

export const date: Avro<IsoDate> = {
  schema: () => ({ type: 'int', logicalType: 'date' }),
  read: (cursor) => recentDate(cursor.readLong()),
  write: (cursor, value) => cursor.writeLong(epochDay(value)),
};

/** A moment, as ISO 8601 in UTC. */
export const timestamp: Avro<string> = {
  schema: () => ({ type: 'long', logicalType: 'timestamp-millis' }),
  read: (cursor) => new Date(cursor.readLong()).toISOString(),
  write: (cursor, value) => cursor.writeLong(Date.parse(value)),
};

export const amount: Avro<Amount> = {
  schema: () => ({ type: 'bytes', logicalType: 'decimal', precision: 38, scale: AMOUNT_PLACES }),
  ...primitive('Unscaled'),
};

/** An Avro decimal held as text with exactly `scale` places, such as `-12.50000`. */
export function decimal(precision: number, scale: number): Avro<string> {
  return {
    schema: () => ({ type: 'bytes', logicalType: 'decimal', precision, scale }),
    read(cursor) {
      const unscaled = cursor.readUnscaled();
      const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
      const size = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
      return unscaled < 0n ? `-${size}` : size;
    },
    write(cursor, text) {
      if (scale > 0 && text[text.length - scale - 1] !== '.')
        throw new RangeError(`expected ${scale} places`);
      const isNegative = text.startsWith('-');
      let size = 0;
      for (let i = isNegative ? 1 : 0; i < text.length; i++) {
        const digit = text.charCodeAt(i) - 48;
        if (digit >= 0) size = size * 10 + digit;
      }
      if (Number.isSafeInteger(size)) cursor.writeSmallUnscaled(isNegative ? -size : size);
      else cursor.writeUnscaled(BigInt(text.replace('.', '')));
    },
  };
}

function once(named: Set<string>, name: string, define: () => Schema): Schema {
  if (named.has(name)) return name;
  named.add(name);
  return define();
}

function pick<T>(choices: readonly T[], index: number): T {
  const choice = choices[index];
  if (choice === undefined) throw new RangeError(`there is no choice ${index}`);
  return choice;
}

/**
 * Avro allows no hyphen in a symbol. A reader takes `fallback` for a symbol that it does not know, and for the
 * field where an older writer had none. Every new enum has one, since without it no symbol can ever be added.
 */
export function enumeration<const T extends string>(
  name: string,
  symbols: readonly T[],
  fallback?: NoInfer<T>,
): Avro<T> {
  return {
    schema: (named) => once(named, name, () => ({ type: 'enum', name, symbols, default: fallback })),
    fallback,
    ...inlined({
      read: (code) => `${code.constant(pick)}(${code.constant(symbols)}, c.readLong())`,
      write(code, value) {
        const cases = symbols.map(
          (symbol, index) => `case ${JSON.stringify(symbol)}: c.writeLong(${index}); break;`,
        );
        const fault = `new RangeError(${code.constant(`${name} has no symbol `)} + ${value})`;
        return `switch (${value}) { ${cases.join(' ')} default: throw ${fault}; }`;
      },
    }),
  };
}

export function optional<T>(type: Avro<T>): Avro<T | null> {
  return {
    schema: (named) => ['null', type.schema(named)],
    fallback: null,
    ...inlined({
      read: (code) => `(b[c.at] === 0 ? (c.at++, null) : (c.readByte(), ${code.read(type)}))`,
      write: (code, value, parent) =>
        `if (${value} == null) b[c.at++] = 0; else { b[c.at++] = 2; ${code.write(type, value, parent)} }`,
    }),
  };
}

/** For a field added to a released event. `fallback` is as Avro's JSON has it. */
export const withDefault = <T>(type: Avro<T>, fallback: boolean | number | string): Avro<T> => ({
  ...type,
  fallback,
});

/** An array comes in blocks, up to an empty one. A negative count is followed by the block's size in bytes. */
export function array<T>(type: Avro<T>): Avro<readonly T[]> {
  return {
    schema: (named) => ({ type: 'array', items: type.schema(named) }),
    fallback: [],
    ...called({
      read: (code) => `
        const items = [];
        for (let count = c.readLong(); count !== 0; count = c.readLong()) {
          if (count < 0) c.readLong();
          for (let left = Math.abs(count); left > 0; left--) items.push(${code.read(type)});
        }
        return items;`,
      write: (code, items) => `
        if (${items}.length > 0) c.writeLong(${items}.length);
        for (let i = 0; i < ${items}.length; i++) { ${code.write(type, `${items}[i]`, items)} }
        b[c.at++] = 0;`,
    }),
  };
}

/** For an event's last field, where a reader has no use for it. Its bytes go unchecked, and no field may follow. */
export function unread<T>(type: Avro<readonly T[]>): Avro<readonly T[]> {
  return {
    ...type,
    read(cursor) {
      cursor.at = Math.max(cursor.at, cursor.end);
      return [];
    },
  };
}

export function map<T>(type: Avro<T>): Avro<Readonly<Record<string, T>>> {
  const entries = array<readonly [string, T]>({
    schema: () => 'null',
    ...inlined({
      read: (code) => `[c.readString(), ${code.read(type)}]`,
      write: (code, entry) => `c.writeString(${entry}[0]); ${code.write(type, `${entry}[1]`, entry)}`,
    }),
  });
  return {
    schema: (named) => ({ type: 'map', values: type.schema(named) }),
    fallback: {},
    read: (cursor) => Object.fromEntries(entries.read(cursor)),
    write: (cursor, object) => entries.write(cursor, Object.entries(object), object),
  };
}

/** A field: its type, alone or with a description. */
export type Field<T> = Avro<T> | readonly [Avro<T>, doc: string];
type Shape<F> = { readonly [K in keyof F]: F[K] extends Field<infer T> ? T : never };

export function record<F extends Readonly<Record<string, Field<unknown>>>>(
  name: string,
  doc: string,
  fields: F,
): Avro<Shape<F>> {
  const parts = Object.entries(fields).map(([key, field]) =>
    'read' in field ? { key, type: field, doc: undefined } : { key, type: field[0], doc: field[1] },
  );
  return {
    ...inlined({
      read: (code) => `{ ${parts.map(({ key, type }) => `${key}: ${code.read(type)}`).join(', ')} }`,
      write: (code, value) =>
        parts.map(({ key, type }) => code.write(type, `${value}.${key}`, value)).join('\n'),
    }),
    schema: (named) =>
      once(named, name, () => ({
        type: 'record',
        name,
        doc,
        fields: parts.map(({ key, type, doc }) => ({
          name: key,
          doc,
          type: type.schema(named),
          default: type.fallback,
        })),
      })),
  };
}

export const nothing: Avro<null> = { schema: () => 'null', read: () => null, write: () => undefined };

/** A union whose branch is told from the value or from the record around it. New branches go at the end. */
export function union<T>(
  branches: readonly Avro<T>[],
  branchOf: (value: T, parent: unknown) => number,
): Avro<T> {
  return {
    schema: (named) => branches.map((branch) => branch.schema(named)),
    read: (cursor) => pick(branches, cursor.readLong()).read(cursor),
    write(cursor, value, parent) {
      const index = branchOf(value, parent);
      cursor.writeLong(index);
      pick(branches, index).write(cursor, value, parent);
    },
  };
}

export interface Variant<T> extends Avro<T> {
  readonly tag: string;
}

/** One kind of event on a topic of several. It says so in a `type` field, as many clients drop branch names. */
export function variant<const Tag extends string, F extends Readonly<Record<string, Field<unknown>>>>(
  tag: Tag,
  doc: string,
  fields: F,
): Variant<Shape<{ type: Avro<Tag> } & F>> {
  const name = tag.charAt(0).toUpperCase() + tag.slice(1);
  return { tag, ...record(name, doc, { type: enumeration(`${name}Type`, [tag]), ...fields }) };
}

/** A topic's value as a record with one field, `event`, which is one of the variants; in TypeScript, that event. */
export function oneOf<V extends Variant<{ readonly type: string }>>(
  name: string,
  doc: string,
  variants: readonly V[],
): Avro<Infer<V>> {
  const tags = variants.map(({ tag }) => tag);
  const event = union<{ readonly type: string }>(variants, ({ type }) => tags.indexOf(type));
  const wrapper = record(name, doc, { event });
  // A record of one field is encoded as that field.
  return { ...event, schema: (named) => wrapper.schema(named) } as Avro<Infer<V>>;
}
