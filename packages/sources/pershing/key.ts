/** A record's key, which keeps the records of one account or security in order on one partition. */
import type { Decoded } from './compile.js';
import type { Form } from './forms/index.js';
import { type Field, isField } from './layout.js';
import { type Table, layoutOf, tablesOf } from './table.js';

export type KeyOf = (fields: Decoded, raw: string, previousKey: string | null) => string | null;

const KEY_LENGTH = 9;

function keyField({ parts }: Table): Field | undefined {
  const fields = parts.filter(isField);
  return fields.find(({ name }) => name === 'accountNumber') ?? fields.find(({ name }) => name === 'cusip');
}

function keyFields(form: Form): (Field | undefined)[] {
  return [...tablesOf(form).values()].filter(({ size }) => size === layoutOf(form).size).map(keyField);
}

/** In words, for the docs. */
export function keyRule(form: Form): string {
  const name = keyFields(form).find(Boolean)?.name;
  return name === undefined ? 'record type' : name === 'cusip' ? 'CUSIP' : 'account';
}

export function keyReader(form: Form, recordType: string): KeyOf {
  const fields = keyFields(form);
  // Such a form is a set of code lists, one for each type.
  if (!fields.some(Boolean)) return () => recordType;

  const table = tablesOf(form).get(recordType);
  if (table && keyField(table)) {
    return ({ accountNumber, cusip }) => {
      const key = accountNumber ?? cusip;
      return typeof key === 'string' ? key.slice(0, KEY_LENGTH) : null;
    };
  }
  // If all known types have their key in one place, a new type is taken to have it there too.
  const [from, ...others] = new Set(fields.map((field) => field?.from));
  if (from === undefined || others.length > 0) return (_fields, _raw, previousKey) => previousKey;
  return (_fields, raw, previousKey) => raw.slice(from - 1, from - 1 + KEY_LENGTH).trim() || previousKey;
}
