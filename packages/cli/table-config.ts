import { z } from 'zod';
import { OVERLAPS } from '../domain/movements/index.js';
import { COLUMN_NAMES, isEncoding } from '../sources/tables/index.js';

const name = z.string().trim().min(1).max(200);
const position = z.int().min(1);

const conventions = {
  dateOrder: z.enum(['day-first', 'month-first']),
  decimalMark: z.enum(['.', ',']),
  encoding: name.refine(isEncoding, 'expected a code page such as windows-1250'),
  sheet: name,
};

/** The config's `tables`, which hold for every table. */
export const tablesSchema = z
  .strictObject({
    ...conventions,
    columns: z.partialRecord(
      z.enum(COLUMN_NAMES),
      z.union([name, z.literal(false)], 'expected a title, or false'),
    ),
    f0911: z.strictObject({ voidCode: name }).partial(),
  })
  .partial();

/** The config's `sources`, each of which holds for the files of one bank or system. */
export const sourcesSchema = z.record(
  name,
  z
    .strictObject({
      files: name,
      header: z.array(name).min(1),
      columns: z.partialRecord(
        z.enum(COLUMN_NAMES),
        z.union([name, position, z.literal(false)], 'expected a title, a position from 1, or false'),
      ),
      ignore: z.array(z.union([name, position], 'expected a title, or a position from 1')),
      account: name.max(64).regex(/^\P{C}+$/u, 'expected no control characters'),
      currency: z.string().regex(/^[A-Z]{3}$/, 'expected a currency code such as EUR'),
      signs: z.enum(['bank', 'ledger']),
      moneyOut: z.array(name).min(1),
      statuses: z.array(z.string().max(200)).min(1),
      fee: z.enum(['included', 'separate']),
      rate: z.enum(['base-per-unit', 'units-per-base']),
      overlap: z.enum(OVERLAPS),
      ...conventions,
    })
    .partial(),
);
