/** The reference pages of the forms, from their layouts. */
import { FORMS, type Form } from './forms/index.js';
import { keyRule } from './key.js';
import { type Field, type Part, isField, signPosition } from './layout.js';
import { type Table, layoutOf, tablesOf } from './table.js';

const NOTICE = '<!-- Generated from packages/sources/pershing/forms by `npm run generate`. -->';

/** Markdown by its path in the repository. */
export function formDocs(): Map<string, string> {
  return new Map([
    ['docs/forms/README.md', index()],
    ...FORMS.map((form) => [`docs/forms/${form}.md`, formPage(form)] as const),
  ]);
}

function index(): string {
  const forms = FORMS.map((form) => [
    `[${form}](${form}.md)`,
    layoutOf(form).about,
    [...tablesOf(form).keys()].join(' '),
    code(topicOf(form)),
  ]);
  return page(
    '# Pershing forms',
    'Each detail record becomes one event on the topic of its form. [Pershing files](../pershing-files.md) says ' +
      'which files are read and which are refused.',
    table(['Form', 'Holds', 'Record types', 'Topic'], forms),
    '## Types of fields',
    'A blank field is null, and so is a date of zeros. Signs are folded into their amounts as Pershing prints ' +
      'them. Codes are passed on as they come, whether or not a page lists them. Positions that are unused, ' +
      "reserved or internal to Pershing give no field; they are in the event's `raw` text.",
    table(
      ['Type', 'In TypeScript and JSON', 'In Avro'],
      [
        ['text', 'A string without its padding', '`string`'],
        ['digits', 'A string with its leading zeros', '`string`'],
        ['count', 'A number', '`int`'],
        [
          'decimal(p, s)',
          'A string with exactly s places, such as `"-12.50"`',
          '`decimal` of precision p, scale s',
        ],
        ['date', '`"YYYY-MM-DD"`; a two-digit year is 20YY', '`date`'],
        ['flag', '`true` or `false`', '`boolean`'],
      ],
    ),
  );
}

function formPage(form: Form): string {
  const { about, title, size, code: transactionCode } = layoutOf(form);
  const facts = [
    code(title),
    `${size}`,
    transactionCode ? code(transactionCode) : 'none',
    code(topicOf(form)),
  ];
  return page(
    `# ${form}`,
    `${about}. The types of fields are explained in the [list of forms](README.md#types-of-fields).`,
    table(
      ['Title starts with', 'Record size', 'Transaction code', 'Topic', 'Key'],
      [[...facts, keyRule(form)]],
    ),
    ...[...tablesOf(form)].flatMap(([type, record]) => section(type, record)),
  );
}

function section(type: string, { about, size, parts }: Table): string[] {
  return [
    type === 'message' ? `## Message of ${size} characters` : `## Record ${type}`,
    `${about}.`,
    table(
      ['Positions', 'Field', 'Type', 'Holds'],
      parts.filter(isField).map((field) => [positions(field), code(field.name), typeOf(field), holds(field)]),
    ),
  ];
}

function positions(part: Part): string {
  const span = part.from === part.to ? `${part.from}` : `${part.from}-${part.to}`;
  const signAt = signPosition(part);
  return signAt ? `${span}, sign ${signAt}` : span;
}

function typeOf(field: Field): string {
  if (field.kind === 'date') return `date, from ${field.format}`;
  if (field.kind !== 'decimal') return field.kind;
  const sign = field.sign === 'overpunched' ? ', sign in the last digit' : '';
  return `decimal(${field.to - field.from + 1}, ${field.places})${sign}`;
}

function holds({ doc, when }: Field): string {
  return when ? `${doc}. Null unless position ${when[0]} is ${when[1]}` : doc;
}

const topicOf = (form: Form) => `pershing.${form.toLowerCase()}`;
const code = (text: string) => `\`${text}\``;
const page = (...blocks: string[]) => `${[NOTICE, ...blocks].join('\n\n')}\n`;

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heads, heads.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
