/** Loads no reader, so that a run on other kinds of file can ask without waiting for them. */
import type { StatementForm } from './statement.js';

const CAMT = /[<:]BkToCstmr|xsd:camt\.05[234]\./;
const MT940_START = /(?:^|[\r\n]|@@|\{4:)[\p{Cc} ]{0,8}:(?:20|25P?):/u;
const MT940_BODY = /(?:[\r\n]|@@) {0,8}:(?:28C?|34F|6[012][FM]?):/;
/** The file header, with its date in the fourth field, perhaps after a line for the transfer. */
const BAI2 = /^(?:\$\$.*\s+)?01,[^,\r\n]*,[^,\r\n]*, ?\d{6,8} ?,/;

/** The form of a statement file, even of one that its reader will refuse, such as a camt.052 or an MT942. */
export function statementFormOf(head: Buffer): StatementForm | undefined {
  const text = startOf(head);
  if (text.startsWith('<')) return CAMT.test(text) ? 'camt.053' : undefined;
  if (BAI2.test(text)) return 'BAI2';
  return MT940_START.test(text.slice(0, 2048)) && MT940_BODY.test(text) ? 'MT940' : undefined;
}

/** Without its zero bytes and its byte-order mark, any Unicode is near enough to ASCII. */
export function startOf(head: Buffer): string {
  return head
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/^[\s\p{Cc}\xef\xbb\xbf\xfe\xff]+/u, '');
}
