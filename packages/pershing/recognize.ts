import { opening } from './charset.js';
import { FORMS } from './forms/index.js';
import { layoutOf, typePosition } from './table.js';

const ENVELOPE = /^BOF( +PERSHING| {6})|[BE]OF {2,}PERSHING .{18,20}DATA OF/;
const MESSAGE = /^GACT\w{3}.{3}\d{8}|GACT.{163}GAA/;

/** Whether this is the start of a Pershing file, even of one that `readPershing` will refuse. */
export function isPershing(head: Buffer): boolean {
  const { units } = opening(head);
  return ENVELOPE.test(units) || MESSAGE.test(units) || startsWithDetail(units);
}

export function startsWithMessage(units: string): boolean {
  return units.startsWith('GACT') || MESSAGE.test(units);
}

/** A large file that has lost its header does not show its trailer either. */
function startsWithDetail(units: string): boolean {
  return FORMS.map(layoutOf).some((layout) => {
    const { code = '', size, isOpenEnded } = layout;
    const record = units.slice(0, size);
    // A sequence number or a date follows the record type, and no separator as in a CSV file.
    const isNumbered = /^\d{6}[^,;|\t]{7}/.test(record.slice(typePosition(layout) ?? 0));
    const isFramed = isOpenEnded ? /^\w{3}1\d{8}[^,;\t\n]{100}/.test(record) : /^[^\n]*X$/.test(record);
    return record.length === size && record.startsWith(code) && isNumbered && isFramed;
  });
}
