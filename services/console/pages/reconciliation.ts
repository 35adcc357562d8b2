import type { NotedBreak } from '../../../packages/books/queries/live/index.js';
import type { Reconciliation } from '../../../packages/domain/reconcile/index.js';
import {
  type Content,
  type Html,
  breaksTable,
  counted,
  html,
  reconciliationOutcome,
} from '../../../packages/views/report/index.js';
import { may } from '../access/roles.js';
import { Form } from '../forms.js';
import type { Page, Site, Visit } from '../site.js';
import { actionForm, checkbox, field, reasonField, refusalOf, submit } from './fields.js';
import { grid, pageOf } from './grid.js';
import { fileLink, href, link } from './links.js';
import { badge, banner, bullets, heading, panel, signed } from './parts.js';
import { gridOf } from './report-grid.js';

/** The findings name files in their own sentences. */
function withFileLinks({ model }: Site): (text: string) => Content {
  const files = model.allFiles().filter(({ status }) => status === 'accepted');
  return (text) => {
    const [file] = files
      .filter(({ name }) => text.includes(name))
      .sort((a, b) => b.name.length - a.name.length);
    if (!file) return text;
    const at = text.indexOf(file.name);
    return [text.slice(0, at), fileLink(file), text.slice(at + file.name.length)];
  };
}

/** @param mark What stands for a break that nobody has explained. */
export function breaksGrid(
  site: Site,
  result: Reconciliation,
  breaks: readonly NotedBreak[],
  mark: (found: NotedBreak) => Content = () => badge('bad', 'Open'),
): Html {
  const linked = withFileLinks(site);
  const { columns, rows } = gridOf(
    breaksTable({ ...result, breaks: breaks.map(({ found }) => found), notices: [] }),
    {
      Account: (account) => link(href('/ledgers', { q: account }), account),
      Message: linked,
      'Our source': linked,
      'Their source': linked,
    },
  );
  const noted = breaks.map((each, n) => {
    const state = each.note
      ? [badge('good', 'Explained'), html`<small>${signed(each.note.author)}</small>`]
      : mark(each);
    return { cells: [state, ...(rows[n]?.cells ?? [])] };
  });
  return grid([['State', 'text'], ...columns], noted);
}

export function scopeOf(url: URL) {
  const query = new Form(url.searchParams);
  return { query, scope: { account: query.text('account'), asOf: query.date('asOf') } };
}

export async function reconciliationPage(site: Site, visit: Visit): Promise<Page> {
  const { query, scope } = scopeOf(visit.url);
  const found = query.faults.size === 0 && (await site.reconciliations.of(scope));
  const body = [
    heading(
      'Reconciliation',
      "Foreign cash against GMON, FT60's totals against its lots, business days without a file, and posted entries against the G/L.",
    ),
    refusalOf(visit.form),
    html`<form class="panel fields" action="/reconciliation">
      ${field(query, 'account', { label: 'Account', hint: 'Empty: all accounts.' })}
      ${field(query, 'asOf', { label: 'As of', type: 'date', hint: 'Empty: the newest files.' })}
      <button>Compare</button>
    </form>`,
    found && findings(site, visit, found),
  ];
  return { title: 'Reconciliation', section: 'Reconciliation', body, status: found ? 200 : 400 };
}

function findings(
  site: Site,
  visit: Visit,
  { result, breaks }: Awaited<ReturnType<Site['reconciliations']['of']>>,
): Content {
  const { url, user, form } = visit;
  const open = breaks.filter((each) => !each.note);
  const { shown, pager } = pageOf(url, [...open, ...breaks.filter((each) => each.note)]);
  const remarks = pageOf(url, result.notices, { name: 'notices', size: 20 });
  const advice = result.checked === 0 && ' Comparisons begin when a GMON, FT60 or F0911 file arrives.';
  const tick = ({ subject }: NotedBreak) => checkbox(form, 'break', badge('bad', 'Open'), subject);
  const mayNote = may(user, 'prepare') && shown.some((each) => !each.note);
  const table = [breaksGrid(site, result, shown, mayNote ? tick : undefined), pager];
  return [
    banner(open.length > 0 ? 'bad' : result.checked > 0 ? 'good' : 'plain', [
      reconciliationOutcome(result),
      advice,
    ]),
    breaks.length > 0 &&
      panel(
        counted(breaks.length, 'break'),
        `${breaks.length - open.length} explained`,
        mayNote
          ? actionForm(
              visit,
              { needs: 'prepare', verb: 'note', above: table },
              reasonField(form, 'Why the ticked breaks stand', 'A note holds until the difference changes.'),
              submit('Save the note'),
            )
          : table,
      ),
    result.notices.length > 0 &&
      panel('Not compared', null, [bullets(remarks.shown.map(withFileLinks(site))), remarks.pager]),
  ];
}
