/**
 * The words that layouts are written in. A record is a list of parts, one for each line of Pershing's table,
 * at the positions printed there: 1-based and inclusive. Decoder, encoder, types, Avro and docs come from it.
 */
import type { IsoDate } from '../../domain/calendar/index.js';

export interface Span {
  readonly from: number;
  readonly to: number;
  /** Set where a record has several shapes: this part is there only if that position holds that code. */
  readonly when?: readonly [position: number, code: string];
}

/** A sign is in a position of its own, or overpunched on the last digit. */
export type Sign = 'none' | 'overpunched' | { readonly at: number };

/** An overpunched last digit: +0 to +9, then -0 to -9. */
export const OVERPUNCHES = '{ABCDEFGHI}JKLMNOPQR';

export type DateFormat = 'CCYYMMDD' | 'CCYYDDD' | 'YYMMDD';

interface Pictures {
  text: { readonly kind: 'text' };
  digits: { readonly kind: 'digits' };
  count: { readonly kind: 'count' };
  decimal: { readonly kind: 'decimal'; readonly places: number; readonly sign: Sign };
  date: {
    readonly kind: 'date';
    readonly format: DateFormat;
    readonly isPersonal?: true;
    /** A word that may stand in place of the date. */
    readonly or?: string;
  };
  flag: { readonly kind: 'flag'; readonly word: string };
}

interface Values {
  text: string | null;
  digits: string | null;
  count: number | null;
  decimal: string | null;
  date: IsoDate | null;
  flag: boolean;
}

type Kind = keyof Pictures;

export type Field<Name extends string = string, K extends Kind = Kind> = Span & {
  readonly name: Name;
  readonly doc: string;
} & Pictures[K];

/** What is in a record but gives no field. */
export type Filler = Span &
  (
    | { readonly kind: 'unused' }
    | { readonly kind: 'literal'; readonly text: string; readonly doc: string }
    | { readonly kind: 'copy'; readonly of: Field; readonly mustAgree: boolean }
  );

export type Part = Field | Filler;
export type Value = Values[Kind];

export type FieldsOf<P> = {
  readonly [F in Extract<P, Field> as F['name']]: Values[F['kind']];
};

export interface RecordLayout<P extends Part = Part> {
  readonly about: string;
  readonly parts: readonly P[];
  /** Set on a record that travels alone. Its parts then include its framing. */
  readonly size?: number;
}

export interface Layout {
  readonly about: string;
  /** What the header says at 19-36, or how that begins. */
  readonly title: string;
  readonly size: number;
  /** The transaction code that opens every detail record, if the form has one. */
  readonly code?: string;
  /** Where a record says its type: 3 unless set, null if it does not. */
  readonly typeAt?: number | null;
  /** Details have no closing `X`, so their trailing blanks may be lost. */
  readonly isOpenEnded?: true;
  readonly isTrailerOptional?: true;
  /** Known from the title, or told by the trailer alone. Otherwise the header may tell. */
  readonly delivery?: 'refresh' | 'update' | 'in the trailer';
  readonly records: Readonly<Record<string, RecordLayout>>;
}

export function isField(part: Part): part is Field {
  return 'name' in part;
}

export function record<P extends Part>(about: string, parts: readonly P[]): RecordLayout<P> {
  return { about, parts };
}

function fieldOf<K extends Kind>(picture: Pictures[K] & { readonly kind: K }) {
  return <Name extends string>(from: number, to: number, name: Name, doc: string): Field<Name, K> =>
    Object.assign({ from, to, name, doc }, picture);
}

function decimalOf(signOf: (to: number) => Sign) {
  return <Name extends string>(from: number, to: number, name: Name, places: number, doc: string) =>
    fieldOf({ kind: 'decimal', places, sign: signOf(to) })(from, to, name, doc);
}

/** Text or a code. Code lists drift, so no code is ever refused. */
export const text = fieldOf({ kind: 'text' });
/** An identifier made of digits, whose leading zeros matter. */
export const digits = fieldOf({ kind: 'digits' });
export const count = fieldOf({ kind: 'count' });

export const date = fieldOf({ kind: 'date', format: 'CCYYMMDD' });
export const ordinalDate = fieldOf({ kind: 'date', format: 'CCYYDDD' });
export const shortDate = fieldOf({ kind: 'date', format: 'YYMMDD' });
/** A date that errors must not quote. */
export const personalDate = fieldOf({ kind: 'date', format: 'CCYYMMDD', isPersonal: true });
export const dateOr = (word: string) => fieldOf({ kind: 'date', format: 'CCYYMMDD', or: word });
/** Whether the positions of a `dateOr` hold its word. */
export const flag = (word: string) => fieldOf({ kind: 'flag', word });

export const unsigned = decimalOf(() => 'none');
/** Its sign is in the next position. */
export const signed = decimalOf((to) => ({ at: to + 1 }));
export const signedAt = (at: number) => decimalOf(() => ({ at }));
export const overpunched = decimalOf(() => 'overpunched');

export function unused(from: number, to: number): Filler {
  return { kind: 'unused', from, to };
}

export function literal(from: number, text: string, doc: string): Filler {
  return { kind: 'literal', from, to: from + text.length - 1, text, doc };
}

/** A second copy of an earlier field. */
export function copy(from: number, of: Field, { mustAgree }: { mustAgree: boolean }): Filler {
  return { kind: 'copy', from, to: from + of.to - of.from, of, mustAgree };
}

export function when<P extends Part>(position: number, code: string, parts: readonly P[]): P[] {
  return parts.map((part) => ({ ...part, when: [position, code] }));
}

export function shifted<P extends Part>(by: number, parts: readonly P[]): P[] {
  return parts.map((part) => {
    const at = signPosition(part);
    return { ...part, from: part.from + by, to: part.to + by, ...(at && { sign: { at: at + by } }) };
  });
}

export function signPosition(part: Part): number | undefined {
  return part.kind === 'decimal' && typeof part.sign === 'object' ? part.sign.at : undefined;
}
