/** The `pershing.<form>` topics, whose schemas come from the layouts. */
import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type Content,
  type Delivery,
  type Field,
  type Form,
  type PershingRecord,
  isField,
  keyRule,
  layoutOf,
  tablesOf,
} from '../../sources/pershing/layouts.js';
import * as avro from '../avro/index.js';
import type { Topic } from './topic.js';

/** What all events of one file or message have in common. */
export interface PershingOrigin {
  readonly fileId: string;
  readonly dataDate: IsoDate;
  readonly delivery: Delivery | null;
}

/** One detail record or intraday message. `fields` is null if its type has no layout. */
export type PershingEvent<F extends Form = Form> = Content<F> &
  PershingOrigin & { readonly line: number; readonly raw: string };

export function pershingEvent(
  { form, recordType, line, raw, fields }: PershingRecord,
  { fileId, dataDate, delivery }: PershingOrigin,
): PershingEvent {
  return { form, recordType, fileId, line, dataDate, delivery, raw, fields } as PershingEvent;
}

const topics = new Map<Form, Topic<unknown>>();

export function pershingTopic<F extends Form>(form: F): Topic<PershingEvent<F>> {
  const topic = topics.get(form) ?? {
    name: `pershing.${form.toLowerCase()}`,
    key: keyRule(form),
    avro: eventOf(form),
  };
  topics.set(form, topic);
  return topic as Topic<PershingEvent<F>>;
}

function eventOf(form: Form): avro.Avro<unknown> {
  const name = form.charAt(0) + form.slice(1).toLowerCase();
  const types = [...tablesOf(form).keys()];
  const records = [...tablesOf(form)].map(([type, { about, parts }]) =>
    avro.record(
      type === 'message' ? `${name}Message` : `${name}Record${type}`,
      about,
      Object.fromEntries(
        parts.filter(isField).map((field) => [field.name, [typeOf(field), field.doc] as const]),
      ),
    ),
  );
  const fields = avro.union<unknown>([avro.nothing, ...records], (value, event) => {
    const { recordType } = event as PershingEvent;
    if (value === null) return 0;
    if (!types.includes(recordType)) throw new RangeError(`${form} has no record type ${recordType}`);
    return types.indexOf(recordType) + 1;
  });
  return avro.record(`${name}Event`, layoutOf(form).about, {
    form: [avro.repeatedString(), `Always ${form}`],
    recordType: [avro.string, 'Tells which record `fields` is'],
    fileId: [avro.repeatedString(), 'Hash of the content of the file or message'],
    line: [avro.long, 'Line in the file'],
    dataDate: [avro.date, 'Business day of the file or message'],
    delivery: [
      avro.optional(avro.enumeration('Delivery', ['refresh', 'update'])),
      'Whether the file holds everything or only changes, if it says',
    ],
    raw: [avro.string, 'The text of the record'],
    fields: [fields, 'Null if the record type has no layout'],
  });
}

function typeOf(field: Field): avro.Avro<unknown> {
  switch (field.kind) {
    case 'text':
    case 'digits':
      return avro.optional(avro.string);
    case 'count':
      return avro.optional(avro.int);
    case 'decimal':
      return avro.optional(avro.decimal(field.to - field.from + 1, field.places));
    case 'date':
      return avro.optional(avro.date);
    case 'flag':
      return avro.boolean;
  }
}
