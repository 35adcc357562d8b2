/**
 * Codecs as generated code, made when first used. A record's fields, and theirs in turn, go into one function:
 * shared closures measured half as fast. Only our own names and symbols go into the source.
 */
import type { Avro } from './types.js';

export type Codec<T> = Pick<Avro<T>, 'read' | 'write'>;

/** How a type is read and written, as JavaScript. `c` is the cursor, and `b` its buffer. */
export interface Template {
  /** An expression. */
  read(code: CodeWriter): string;
  /** Statements. `value` and `parent` are the names of variables. */
  write(code: CodeWriter, value: string, parent: string): string;
}

/** By function, so that a type which replaces `read` or `write` of another loses that half of its template. */
const templates = new WeakMap<object, Template>();

let compiled = 0;

/** Writes one function. */
export class CodeWriter {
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
    const make = new Function(...this.constants.map((_, i) => `k${i}`), source) as (
      ...all: unknown[]
    ) => unknown;
    return make(...this.constants);
  }
}

/** A codec whose source becomes part of any that uses it. */
export function inlined<T>(template: Template): Codec<T> {
  return codecOf(template, functionsOf<T>({ ...template, read: (code) => `return ${template.read(code)};` }));
}

/** A codec that others call. Its `read` is the body of a function. */
export function called<T>(template: Template): Codec<T> {
  const functions = functionsOf<T>(template);
  return codecOf(
    {
      read: (code) => `${code.constant(functions.read())}(c)`,
      write: (code, value, parent) => `${code.constant(functions.write())}(c, ${value}, ${parent});`,
    },
    functions,
  );
}

/** Each is compiled when it is first asked for. */
function functionsOf<T>(template: Template) {
  let read: Codec<T>['read'] | undefined;
  let write: Codec<T>['write'] | undefined;
  const compile = (body: (code: CodeWriter) => string) => {
    const code = new CodeWriter();
    return code.compile(body(code));
  };
  return {
    read: () => (read ??= compile((code) => template.read(code)) as Codec<T>['read']),
    write: () => (write ??= compile((code) => template.write(code, 'value', 'parent')) as Codec<T>['write']),
  };
}

function codecOf<T>(template: Template, { read, write }: ReturnType<typeof functionsOf<T>>): Codec<T> {
  const codec: Codec<T> = {
    read: (cursor) => read()(cursor),
    write: (cursor, value, parent) => write()(cursor, value, parent),
  };
  templates.set(codec.read, template).set(codec.write, template);
  return codec;
}
