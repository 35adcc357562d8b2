import { type Form, LAYOUTS } from './forms/index.js';
import { type Filler, type Layout, type Part, literal } from './layout.js';

/** Everything in a record from its first position to its last, framing included. */
export interface Table {
  readonly about: string;
  readonly size: number;
  readonly parts: readonly Part[];
}

export function layoutOf(form: Form): Layout {
  return LAYOUTS[form];
}

export function typePosition({ typeAt }: Layout): number | null {
  return typeAt === undefined ? 3 : typeAt;
}

/** What every detail record of a form has, whether or not we know its type. */
export function framingOf({ code, isOpenEnded, size }: Layout): Filler[] {
  return [
    ...(code === undefined ? [] : [literal(1, code, 'the transaction code')]),
    ...(isOpenEnded ? [] : [literal(size, 'X', 'the end of the record')]),
  ];
}

const tables = new Map<Form, ReadonlyMap<string, Table>>();

/** A form's tables by record type. */
export function tablesOf(form: Form): ReadonlyMap<string, Table> {
  const known = tables.get(form);
  if (known) return known;
  const layout = layoutOf(form);
  const typeAt = typePosition(layout);
  const byType = new Map<string, Table>();
  for (const [type, { about, parts, size }] of Object.entries(layout.records)) {
    const indicator = typeAt === null ? [] : [literal(typeAt, type, 'the record type')];
    const framing = size === undefined ? [...framingOf(layout), ...indicator] : [];
    const inOrder = [...framing, ...parts].sort((a, b) => rank(a) - rank(b));
    byType.set(type, { about, size: size ?? layout.size, parts: inOrder });
  }
  tables.set(form, byType);
  return byType;
}

/** The shapes of a record follow the position that chooses between them, one whole shape after another. */
function rank({ from, when }: Part): number {
  return when ? when[0] + 1 : from;
}
