import { SaxesParser } from 'saxes';
import type { Findings } from '../findings.js';
import type { Passage } from '../statement.js';

/** Elements are named without their prefix, which differs between banks. */
export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export class Element {
  readonly children: Element[] = [];
  text = '';

  constructor(
    readonly name: string,
    readonly attributes: Readonly<Record<string, string>>,
  ) {}

  /** The elements at a path such as `NtryDtls/TxDtls`. */
  all(path: string): Element[] {
    let found: Element[] = [this];
    for (const step of path.split('/')) {
      const parents = found;
      found = [];
      for (const { children } of parents)
        for (const child of children) if (child.name === step) found.push(child);
    }
    return found;
  }

  /** The first text that one of these paths has. */
  get(...paths: string[]): string | undefined {
    for (const path of paths) {
      const text = this.all(path)[0]?.text.trim();
      if (text) return text;
    }
    return undefined;
  }
}

export function parseElement({ line, raw }: Passage, findings: Findings): Element {
  const root = new Element('', {});
  const open = [root];
  const parser = new SaxesParser({ xmlns: false, position: false });
  const addText = (text: string) => {
    const element = open.at(-1);
    if (element) element.text += text;
  };
  parser.on('error', ({ message }) => {
    throw findings.error(line, `this is not well-formed XML (${message})`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    const element = new Element(localName(name), attributes);
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => open.pop());
  parser.write(raw).close();
  return root.children[0] ?? root;
}
