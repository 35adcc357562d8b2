import type { Inspection } from '../../../packages/sources/input/index.js';
import { type Content, counted, grouped, html, note } from '../../../packages/views/report/index.js';
import { Form } from '../forms.js';
import { NotFoundError, type Page, type Site, type Visit } from '../site.js';
import type { ReadOptions, Receipt } from '../uploads.js';
import { actionForm, field, refusalOf, select, submit } from './fields.js';
import { figures, grid } from './grid.js';
import { fileLink, href, link } from './links.js';
import { badge, banner, button, empty, figure, heading, panel, sided, terms } from './parts.js';

const LEDGERS_SHOWN = 20;

export function uploadPage(): Page {
  const body = html`<form class="narrow" method="post" action="/upload" enctype="multipart/form-data">
    ${heading('Upload files', 'You will see how each is read before anything goes into the books.')}
    <div class="panel fields single">
      <div class="field">
        <label for="files">Files</label>
        <input id="files" name="files" type="file" multiple required aria-describedby="files-hint" />
        <small id="files-hint"
          >Pershing files, ledger tables, bank statements or rates, also in a zip or gzip.</small
        >
      </div>
      <div class="actions">${submit('See how they read')}</div>
    </div>
  </form>`;
  return { title: 'Upload files', section: 'Files', body };
}

/** The options are in the address, so that the files are accepted under the very options that were shown. */
export async function uploadOf({ uploads }: Site, { url, params: { id = '' } }: Visit) {
  const paths = await uploads.pathsOf(id);
  if (paths.length === 0)
    throw new NotFoundError(
      'This upload has been accepted, or has waited for more than a day. See the list of files.',
    );
  const query = new Form(url.searchParams);
  const options: ReadOptions = {
    signs: query.choice('signs', ['bank', 'ledger']),
    asAccount: query.text('asAccount'),
    asCurrency: query.currency('asCurrency'),
    source: query.choice('source', uploads.intake.sources),
    overlap: query.choice('overlap', ['replaces', 'adds']),
  };
  return { id, paths, query, options };
}

export async function previewPage(site: Site, visit: Visit): Promise<Page> {
  const { intake } = site.uploads;
  const { paths, query, options } = await uploadOf(site, visit);
  const files = query.faults.size === 0 ? await intake.inspect(paths, options) : [];
  const readable = files.filter(({ refusal }) => refusal === null).length;

  const about = html`<p>
    ${counted(readable, 'file')} will go into the books as shown.
    ${readable < files.length && `${grouped(files.length - readable)} will be recorded as refused.`}
  </p>`;
  const accept = actionForm(visit, { needs: 'prepare', verb: 'accept' }, about, [
    submit('Accept'),
    button('/files', 'Cancel'),
  ]);
  const body = [
    heading('How the upload reads', 'Nothing of it is in the books yet.'),
    refusalOf(visit.form),
    sided(files.map(inspection), [
      panel(
        'Accept',
        null,
        readable > 0
          ? accept
          : empty([
              'Nothing can be accepted. Say more below, or ',
              link('/upload', 'upload another file'),
              '.',
            ]),
      ),
      panel('What a table does not say', null, optionsForm(visit, query, intake.sources)),
    ]),
  ];
  return { title: 'How the upload reads', section: 'Files', body, status: query.faults.size > 0 ? 400 : 200 };
}

function inspection({ name, form, records, ledgers, evidence, notices, refusal }: Inspection): Content {
  const rows = ledgers.slice(0, LEDGERS_SHOWN).map(({ account, currency, movements, sum }) => ({
    cells: [html`<bdi>${account}</bdi> ${currency}`, grouped(movements), sum !== null && figure(sum)],
  }));
  const title = [
    html`<bdi>${name}</bdi> `,
    refusal === null ? badge('good', 'Readable') : badge('bad', 'Would be refused'),
  ];
  return panel(title, refusal === null && `${form ?? ''}, ${counted(records, 'record')}`, [
    refusal !== null && banner('bad', refusal),
    notices.map((notice) => banner('warn', notice)),
    rows.length > 0 && grid([['Ledger', 'text'], ...figures('Movements', 'Their sum')], rows),
    ledgers.length > rows.length && empty(`And ${counted(ledgers.length - rows.length, 'more ledger')}.`),
    evidence.length > 0 &&
      terms(
        'facts',
        evidence.map(({ subject, finding }) => [subject, finding]),
      ),
  ]);
}

function optionsForm({ url }: Visit, query: Form, sources: readonly string[]): Content {
  const profiles = {
    '': 'By its header or name',
    ...Object.fromEntries(sources.map((name) => [name, name])),
  };
  return html`<form class="fields single" action="${url.pathname}">
    ${field(query, 'asAccount', { label: 'Account', hint: 'If it has no column for it.' })}
    ${field(query, 'asCurrency', { label: 'Currency', hint: 'If it has no column for it.' })}
    ${select(query, 'signs', { label: 'A debit is' }, { '': 'As its balances prove', ledger: 'Cash in, as in a ledger', bank: 'Cash out, as at a bank' })}
    ${select(query, 'overlap', { label: 'Known rows of the same dates' }, { '': 'Ask if in doubt', replaces: 'Are replaced by this file', adds: 'Stay, and every row here is new' })}
    ${sources.length > 0 && select(query, 'source', { label: 'Profile' }, profiles)}
    <div class="actions"><button>Read again</button></div>
  </form>`;
}

const OUTCOMES = {
  accepted: badge('good', 'Accepted'),
  repeated: badge('plain', 'Already in the books'),
  refused: badge('bad', 'Refused'),
};

export function receiptsPage(receipts: readonly Receipt[]): Page {
  const rows = receipts.map((receipt) => ({
    cells: [
      OUTCOMES[receipt.status],
      receipt.status === 'refused'
        ? [link(href('/files', { q: receipt.name }), receipt.name), note(receipt.cause)]
        : fileLink({ fileId: receipt.file.fileId, name: receipt.name }),
    ],
  }));
  const body = [
    heading('Uploaded', 'What became of each file.', [
      button('/upload', 'Upload more'),
      button('/', 'Back to the close', 'primary'),
    ]),
    panel(
      counted(receipts.length, 'file'),
      null,
      grid(
        [
          ['Status', 'fixed'],
          ['File', 'text'],
        ],
        rows,
      ),
    ),
  ];
  return { title: 'Uploaded', section: 'Files', body };
}
