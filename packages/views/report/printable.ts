const BREAKS = /[\t\n\v\f\r\u0085\u2028\u2029]+/g;
const CONTROLS = /[\p{Cc}\p{Cs}\p{Bidi_Control}\uFFFE\uFFFF]/gu;

export const isPlainAscii = (text: string): boolean => /^[ -~]*$/.test(text);

/** Users' text on one line, with U+FFFD for whatever could move a cursor or reorder the figures beside it. */
export function printable(text: string): string {
  return isPlainAscii(text) ? text : text.replace(BREAKS, ' ').replace(CONTROLS, '\uFFFD');
}
