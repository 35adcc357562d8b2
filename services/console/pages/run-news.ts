import type { Run } from '../../../packages/books/queries/index.js';
import { type Content, counted, html } from '../../../packages/views/report/index.js';
import { finalRunOf, reviewedProofOf } from '../posting.js';
import type { Site } from '../site.js';
import { ledgerLink, runLink } from './links.js';
import { banner, timeOf } from './parts.js';

/** What has become of a run, which can change while its page is open. */
export const newsOf = (site: Site, run: Run): Content => [
  outcomeOf(site, run),
  blockedOf(site, run),
  batchOf(site, run),
];

function outcomeOf({ model }: Site, run: Run): Content {
  const { mode, runId } = run.request;
  if (run.status === 'unfinished')
    return banner(
      'warn',
      'Not every partition has reported, so these figures are only a part. Reload when it has finished.',
    );
  if (run.status === 'stale')
    return banner(
      'bad',
      'Another final run came after its proof, so this run was refused. Nothing was posted.',
    );
  if (mode === 'final') {
    const proofId = reviewedProofOf(model, run);
    return banner('good', [
      `Posted ${counted(run.entries, 'entry', 'entries')}`,
      proofId !== null && [', exactly as reviewed in proof ', runLink(proofId)],
      '.',
    ]);
  }
  const posted = finalRunOf(model, runId)?.request;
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

const BLOCKED_NAMED = 20;

function blockedOf({ model }: Site, { request, blockedLedgers }: Run): Content {
  if (blockedLedgers === 0) return null;
  const decider = request.mode === 'final' ? (request.proofId ?? request.runId) : request.runId;
  const named = model.differences.all.flatMap((index) => index.blockedIn(decider)).slice(0, BLOCKED_NAMED);
  const names = named.map((ledger, n) => [n > 0 && ', ', ledgerLink(ledger)]);
  const cause =
    request.kind === 'unrealized' ? 'Blocking exceptions or missing closing rates' : 'Blocking exceptions';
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
