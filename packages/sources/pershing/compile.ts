import { type Field, type Part, type Value, isField, signPosition } from './layout.js';
import * as values from './values.js';

export type Decoded = Record<string, Value>;

/** Takes a record of the right length. Throws a `Fault`. */
export type ReadFields = (raw: string) => Decoded;

/**
 * Turns a table into one function with its positions as constants and its result as one object literal, which
 * is several times faster than a loop over the parts. Only our own layouts go into the source.
 */
export function compile(parts: readonly Part[]): ReadFields {
  const fields = parts.filter(isField).map((field) => `${field.name}: ${guarded(field)}`);
  const source = `const { ${Object.keys(values).join(', ')} } = values;
    return (raw) => { load(raw); ${parts.map(check).join('')} return { ${fields.join(', ')} }; };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see above
  return (new Function('values', source) as (readers: typeof values) => ReadFields)(values);
}

function check(part: Part): string {
  const start = part.from - 1;
  if (part.kind === 'literal') {
    const what = `${part.doc}, "${part.text}"`;
    return (
      [...Buffer.from(part.text)].map((byte, i) => call('literal', start, start + i, byte, what)).join(';') +
      ';'
    );
  }
  if (part.kind === 'copy' && part.mustAgree) return call('copy', start, part.to, part.of.from - 1) + ';';
  return '';
}

function guarded(field: Field): string {
  if (!field.when) return read(field);
  const [position, code] = field.when;
  return `raw[${position - 1}] === ${JSON.stringify(code)} ? ${read(field)} : null`;
}

function read(field: Field): string {
  const span = [field.from - 1, field.to];
  switch (field.kind) {
    case 'decimal':
      return field.sign === 'overpunched'
        ? call('overpunched', ...span, field.places)
        : call('decimal', ...span, field.places, (signPosition(field) ?? 0) - 1);
    case 'date': {
      const date = call('date', ...span, field.isPersonal ?? false);
      return field.or === undefined ? date : `${call('flag', ...span, field.or)} ? null : ${date}`;
    }
    case 'text':
      return field.from === field.to ? call('character', field.from - 1) : call('text', ...span);
    case 'flag':
      return call('flag', ...span, field.word);
    default:
      return call(field.kind, ...span);
  }
}

function call(reader: keyof typeof values, ...constants: (number | string | boolean)[]): string {
  return `${reader}(raw, ${constants.map((constant) => JSON.stringify(constant)).join(', ')})`;
}
