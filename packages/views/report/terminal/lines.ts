import { eastAsianWidth } from 'get-east-asian-width';
import { grouped } from '../figures.js';
import { isPlainAscii, printable } from '../printable.js';

export const WIDTH = 100;

const CODES = { bold: 1, dim: 2, red: 31, yellow: 33 };
export type Style = keyof typeof CODES;

export interface Look {
  readonly color?: boolean;
  readonly indent?: number;
}

/** One finished line of text that is already printable. */
export function line(text: string, { color = false, indent = 0 }: Look, style?: Style): string {
  const body = text.trimEnd();
  return `${' '.repeat(indent)}${color && style ? `\x1b[${CODES[style]}m${body}\x1b[0m` : body}\n`;
}

/** Any text, made printable and wrapped to the page. */
export function paragraph(text: string, look: Look = {}, style?: Style): string {
  return wrap(printable(text), WIDTH - (look.indent ?? 0))
    .map((part) => line(part, look, style))
    .join('');
}

/** Stands for what a long list leaves out. */
export function more(count: number): string {
  return `and ${grouped(count)} more, which --detail all lists`;
}

/** The terminal cells that printable text fills. */
export function widthOf(text: string): number {
  if (isPlainAscii(text)) return text.length;
  let width = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '')) {
    width += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return width;
}

/** Breaks at spaces, and inside a word only where it is longer than a line. Nothing is cut off. */
export function wrap(text: string, width: number): string[] {
  if (widthOf(text) <= width) return [text];
  const lines: string[] = [];
  let current = '';
  for (const word of text.split(/(?<= )(?! )/)) {
    for (const piece of widthOf(word.trimEnd()) > width ? word : [word]) {
      if (widthOf((current + piece).trimEnd()) > width) {
        if (current.trim() !== '') lines.push(current.trimEnd());
        current = '';
      }
      current += piece;
    }
  }
  return [...lines, current.trimEnd()];
}
