import type { Form, LAYOUTS } from './forms/index.js';
import type { FieldsOf, RecordLayout } from './layout.js';

type Records<F extends Form> = (typeof LAYOUTS)[F]['records'];

export type RecordType<F extends Form> = F extends Form ? keyof Records<F> & string : never;

/** The decoded fields of one record type, such as `Fields<'FT90', 'A'>`. */
export type Fields<F extends Form, T extends RecordType<F>> =
  Records<F>[T & keyof Records<F>] extends RecordLayout<infer P> ? FieldsOf<P> : never;

/** A record's form, type and fields. Rule out `fields === null` first, and the type tells the fields. */
export type Content<F extends Form = Form> = F extends Form
  ? | { [T in RecordType<F>]: KnownContent<F, T> }[RecordType<F>]
    | { readonly form: F; readonly recordType: string; readonly fields: null }
  : never;

interface KnownContent<F extends Form, T extends RecordType<F>> {
  readonly form: F;
  readonly recordType: T;
  readonly fields: Fields<F, T>;
}

interface Origin {
  readonly line: number;
  /** The account without its type, else the CUSIP, else the key of the record that this one continues. */
  readonly key: string | null;
  /** The record's text, without a line end. */
  readonly raw: string;
}

/** A detail record or an intraday message. `fields` is null if we do not know the record type. */
export type PershingRecord<F extends Form = Form> = Content<F> & Origin;

export type RecordOf<F extends Form, T extends RecordType<F>> = KnownContent<F, T> & Origin;

export type GactMessage = RecordOf<'GACT', 'message'>;

/** Whether a file holds everything or only what changed. */
export type Delivery = 'refresh' | 'update';
