import { printable } from './printable.js';

/** Text is escaped, `null`, `undefined` and `false` leave nothing, and a generator is not run until it is written. */
export type Content = Html | string | number | null | undefined | false | Iterable<Content>;

type Part = string | Iterable<Content>;

/** Markup that is safe to send. Make it with `html`. */
export class Html {
  constructor(readonly parts: readonly Part[]) {}

  *chunks(): Iterable<string> {
    for (const part of this.parts) {
      if (typeof part === 'string') yield part;
      else for (const item of part) yield* (item instanceof Html ? item : html`${item}`).chunks();
    }
  }

  toString(): string {
    return [...this.chunks()].join('');
  }
}

/** A template whose values stay text, between tags or in a quoted attribute. URLs are the caller's to encode. */
export function html(template: TemplateStringsArray, ...values: readonly Content[]): Html {
  const parts: Part[] = [];
  for (const [index, markup] of unindented(template).entries()) {
    append(parts, markup);
    appendContent(parts, values[index]);
  }
  return new Html(parts);
}

/** For markup that the program itself wrote, such as a style sheet. */
export function trusted(markup: string): Html {
  return new Html([markup]);
}

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export function escaped(text: string): string {
  return text
    .replace(/[^\n]+/g, printable)
    .replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
}

function appendContent(parts: Part[], content: Content): void {
  if (content === null || content === undefined || content === false) return;
  if (typeof content !== 'object') append(parts, escaped(String(content)));
  else if (content instanceof Html) for (const part of content.parts) append(parts, part);
  else if (Array.isArray(content)) for (const item of content as Content[]) appendContent(parts, item);
  else append(parts, content);
}

function append(parts: Part[], part: Part): void {
  const last = parts.at(-1);
  if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
  else parts.push(part);
}

const templates = new WeakMap<TemplateStringsArray, readonly string[]>();

/** The source's indentation would be half of a long page. */
function unindented(template: TemplateStringsArray): readonly string[] {
  let strings = templates.get(template);
  if (!strings) templates.set(template, (strings = template.map((text) => text.replace(/\n\s+/g, '\n'))));
  return strings;
}
