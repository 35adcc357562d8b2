/** Loads no layout, so that a run on other kinds of file can ask without waiting for them. */
import { opening } from './charset.js';

const ENVELOPE = /^BOF( +PERSHING| {6})|[BE]OF {2,}PERSHING .{18,20}DATA OF/;
const MESSAGE = /^GACT\w{3}.{3}\d{8}|GACT.{163}GAA/;

/** A code and type, a sequence number, and no separator as in a CSV file. */
const DETAIL = /^\w{0,3}\d{6}[^,;|\t]{7}.*/;
const DETAIL_SIZES = [132, 150, 250, 500, 750, 1750];
const CAPS_DETAIL = /^\w{3}1\d{8}[^,;|\t\n]{100}/;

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
  const line = DETAIL.exec(units)?.[0] ?? '';
  return DETAIL_SIZES.some((size) => line.charAt(size - 1) === 'X') || CAPS_DETAIL.test(units);
}
