import { type Run, finalRunOf, runNotices } from '../../../packages/books/queries/index.js';
import { decisionOn, isOvertakenByClose, reversalIdOf } from '../../../packages/books/queries/live/index.js';
import { RUN_KINDS, basisIdOf } from '../../../packages/domain/journal/index.js';
import { type Content, counted, html } from '../../../packages/views/report/index.js';
import type { Site } from '../site.js';
import { href, ledgerLink, link, runLink } from './links.js';
import { banner, panel, signed, timeOf } from './parts.js';
import { breaksGrid } from './reconciliation.js';
import { isPostable } from './run-forms.js';

/** What has become of a run, which can change while its page is open. */
export const newsOf = (site: Site, run: Run): Content => [
  outcomeOf(site, run),
  decisionOf(site, run),
  run.request.changes.map((change) => banner('warn', change)),
  blockedOf(site, run),
  noticesOf(site, run),
  batchOf(site, run),
];

function outcomeOf({ model }: Site, run: Run): Content {
  const { mode, runId } = run.request;
  if (run.status === 'unfinished')
    return banner(
      'warn',
      'Not every partition has reported, so these figures are only a part. Reload when it has finished.',
    );
  if (run.status === 'stale') return banner('bad', [run.refusal, ' Nothing was posted.']);
  if (mode === 'final') {
    const { proofId } = run.request;
    const reversalId = reversalIdOf(model, runId);
    return banner(reversalId === null ? 'good' : 'warn', [
      `Posted ${counted(run.entries, 'entry', 'entries')}`,
      proofId !== null && [', exactly as reviewed in proof ', runLink(proofId)],
      '.',
      reversalId !== null && [' It has been reversed by run ', runLink(reversalId), '.'],
    ]);
  }
  const posted = finalRunOf(model.runs(), runId)?.request;
  if (posted)
    return banner('good', [
      'This proof was posted as run ',
      runLink(posted.runId),
      ` by ${posted.requestedBy}.`,
    ]);
  if (run.entries === 0)
    return banner(
      'plain',
      run.blockedLedgers > 0
        ? 'Nothing is due outside the blocked ledgers.'
        : 'Nothing is due, so there is nothing to post.',
    );
  if (isOvertakenByClose(model, run.request))
    return banner('warn', 'A period has been closed or reopened since this proof, so it cannot be posted.');
  const hasMoved = run.outcomes.some(
    ({ partition, movementsOffset }) => model.books.of(partition).changedAt > movementsOffset,
  );
  return hasMoved
    ? banner(
        'warn',
        'This is a proof: nothing was posted. More has arrived since. If it changes these ledgers, posting will be refused.',
      )
    : banner('plain', 'This is a proof: nothing was posted.');
}

function decisionOf({ model }: Site, run: Run): Content {
  const proof = run.request.mode === 'proof' ? run : model.run(run.request.proofId ?? '');
  const decision = proof && decisionOn(model, proof.request);
  if (!decision) return null;
  return banner(decision.isApproved ? 'good' : 'bad', [
    html`Prepared by <bdi>${proof.request.requestedBy}</bdi>. `,
    decision.isApproved ? 'Approved by ' : 'Rejected by ',
    signed(decision.author),
    '.',
  ]);
}

const NOTICES_SHOWN = 10;

/** Notices are judged by the books as they are now, so they are only for a proof that can still be posted. */
function noticesOf(site: Site, run: Run): Content {
  const isOpen = isPostable(site, run);
  if (!isOpen && run.outcomes.every(({ findings }) => findings.length === 0)) return null;
  const notices = runNotices(run, site.model.books.all).filter(({ blocking }) => blocking || isOpen);
  return [
    notices
      .slice(0, NOTICES_SHOWN)
      .map(({ blocking, message }) => banner(blocking ? 'bad' : 'warn', message)),
    notices.length > NOTICES_SHOWN &&
      banner('warn', `The run's report has ${counted(notices.length - NOTICES_SHOWN, 'more notice')}.`),
  ];
}

const BREAKS_SHOWN = 10;

/** Whoever posts should know what does not agree. */
export async function breaksBeside(site: Site, { request: { account, cutOff } }: Run): Promise<Content> {
  const { result, breaks } = await site.reconciliations.of({ account, asOf: cutOff });
  if (breaks.length === 0) return null;
  const open = breaks.filter(({ note }) => !note);
  const shown = [...open, ...breaks.filter(({ note }) => note)].slice(0, BREAKS_SHOWN);
  return panel(
    `${counted(breaks.length, 'break')}, ${open.length} not explained`,
    link(href('/reconciliation', { account: account ?? '', asOf: cutOff ?? '' }), 'Reconciliation'),
    breaksGrid(site, result, shown),
  );
}

const BLOCKED_NAMED = 20;

function blockedOf({ model }: Site, { request, blockedLedgers }: Run): Content {
  if (blockedLedgers === 0) return null;
  const named = model.differences.all
    .flatMap((index) => index.blockedIn(basisIdOf(request)))
    .slice(0, BLOCKED_NAMED);
  const names = named.map((ledger, n) => [n > 0 && ', ', ledgerLink(ledger)]);
  const cause = RUN_KINDS[request.kind].revalues
    ? 'Blocking exceptions or missing closing rates'
    : 'Blocking exceptions';
  return banner('bad', [
    `${cause} keep ${counted(blockedLedgers, 'ledger')} out of this run: `,
    names,
    blockedLedgers > named.length ? ' and more.' : '.',
  ]);
}

function batchOf({ model }: Site, { request: { runId } }: Run): Content {
  const batch = model.batches.all[0]?.get(runId);
  if (!batch) return null;
  const when = timeOf(batch.at);
  if (batch.status === 'started')
    return banner('warn', `The batch processor was started on ${when}, and has not reported yet.`);
  if (batch.status === 'succeeded')
    return banner('good', html`The batch processor succeeded on ${when}, with <code>${batch.detail}</code>.`);
  return banner(
    'bad',
    html`The batch processor failed on ${when}: ${batch.detail}. The entries stay posted. To try again:
      <code>lotstream batch ${runId}</code>`,
  );
}
