/**
 * Codecs as generated code, made when first used. A record's fields, and theirs in turn, go into one function:
 * shared closures measured half as fast. Only our own names and symbols go into the source.
 */
import type { Avro } from './types.js';

export type Codec<T> = Pick<Avro<T>, 'read' | 'write'>;

/** How a type is read and written, as JavaScript. `c` is the cursor, and `b` its buffer. */
export interface Template {
  /** An expression. */
  read(code: Generator): string;
  /** Statements. `value` and `parent` are the names of variables. */
  write(code: Generator, value: string, parent: string): string;
}

/** By function, so that a type which replaces `read` or `write` of another loses that half of its template. */
const templates = new WeakMap<object, Template>();

let compiled = 0;

/** Writes one function. */
export class Generator {
  private readonly constants: unknown[] = [];
  private variables = 0;

  /** The name by which the source can refer to a value. */
  constant(value: unknown): string {
    return `k${this.constants.push(value) - 1}`;
  }

  variable(): string {
    return `v${this.variables++}`;
  }

  read({ read }: Codec<unknown>): string {
    return templates.get(read)?.read(this) ?? `${this.constant(read)}(c)`;
  }

  /** `expression` is evaluated once. */
  write({ write }: Codec<unknown>, expression: string, parent: string): string {
    const value = this.variable();
    const statements =
      templates.get(write)?.write(this, value, parent) ?? `${this.constant(write)}(c, ${value}, ${parent});`;
    return `const ${value} = ${expression}; ${statements}`;
  }

  compile(body: string): unknown {
    // The number keeps V8 from taking two equal sources for one function.
    const source = `return function codec(c, value, parent) { const b = c.buffer; ${body} }; // ${compiled++}`;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see above
    const make = new Function(...this.constants.map((_, i) => `k${i}`), source) as (...all: unknown[]) => unknown;
    return make(...this.constants);
  }
}

/** A codec that other codecs call. Its `read` is a function's body. */
export function called<T>(template: Template): Codec<T> {
  let read: Codec<T>['read'] | undefined;
  let write: Codec<T>['write'] | undefined;
  const compile = (body: (code: Generator) => string) => {
    const code = new Generator();
    return code.compile(body(code));
  };
  return {
    read: (cursor) => (read ??= compile((code) => template.read(code)) as Codec<T>['read'])(cursor),
    write: (cursor, value, parent) =>
      (write ??= compile((code) => template.write(code, 'value', 'parent')) as Codec<T>['write'])(
        cursor,
        value,
        parent,
      ),
  };
}

/** A codec whose source becomes part of any that uses it. */
export function inlined<T>(template: Template): Codec<T> {
  const codec = called<T>({ ...template, read: (code) => `return ${template.read(code)};` });
  templates.set(codec.read, template).set(codec.write, template);
  return codec;
}
