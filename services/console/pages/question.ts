import type { CandidateView, ExceptionView } from '../../../packages/books/queries/index.js';
import { findQuestion, questionsLike } from '../../../packages/books/queries/live/index.js';
import { type Content, grouped, html } from '../../../packages/views/report/index.js';
import { NotFoundError, type Page, type Site, type Visit } from '../site.js';
import { actionForm, checkbox, reasonField, refusalOf, submit } from './fields.js';
import { ledgerLink, sourceLink } from './links.js';
import { banner, figure, heading, panel, soft, terms } from './parts.js';

/** The address names the ledger, so that no other ledger need be read. */
export function questionAsked({ model }: Site, { url }: Visit) {
  const { account = '', currency = '', id = '' } = Object.fromEntries(url.searchParams);
  const question = findQuestion(model, { account, currency }, id);
  if (!question)
    throw new NotFoundError(
      'This question is no longer open: it has been answered, or later input has settled it.',
    );
  return { ...question, id, account, currency };
}

export function questionPage(site: Site, visit: Visit): Page {
  const { form } = visit;
  const question = questionAsked(site, visit);
  const choices = question.choices.map(
    (choice) =>
      html`<label class="check">
        <input
          type="radio"
          name="choice"
          value="${choice}"
          required
          ${form.typed('choice') === choice && 'checked'}
        />
        <span><b>${choice}</b> <small>${question.effects[choice]}</small></span>
      </label>`,
  );
  const alike = questionsLike(site.model, question).length;
  const fields = [
    html`<fieldset>
      <legend>What happened?</legend>
      ${choices} ${form.faults.has('choice') && html`<small class="fault">Choose an answer.</small>`}
    </fieldset>`,
    alike > 1 &&
      checkbox(
        form,
        'all',
        `Give this answer to all ${grouped(alike)} questions of this kind from this file`,
        String(alike),
      ),
    reasonField(form),
  ];
  const body = [
    heading('Question', [ledgerLink(question), html`, <code>${question.code} ${question.id}</code>`]),
    refusalOf(form),
    banner(question.blocking ? 'bad' : 'warn', question.message),
    html`<div class="candidates">
      ${question.candidates.map((each, n) => candidate(site, question, each, n))}
    </div>`,
    html`<div class="narrow">
      ${panel('Answer', 'it holds through later files', actionForm(visit, { needs: 'prepare', verb: 'answer' }, fields, submit('Answer')))}
    </div>`,
  ];
  return { title: 'Question', section: 'Exceptions', body };
}

const COMPARED = ['date', 'document', 'amount', 'baseAmount', 'description'] as const;

function candidate({ base }: Site, { candidates }: ExceptionView, record: CandidateView, n: number): Content {
  const { source, currency, choice } = record;
  const labels = {
    date: 'Date',
    document: 'Document',
    amount: `Amount, ${currency}`,
    baseAmount: `Amount, ${base}`,
    description: 'Description',
  };
  const facts = COMPARED.map((key) => {
    const value = record[key];
    const shown =
      value === null
        ? soft('none')
        : key === 'amount' || key === 'baseAmount'
          ? figure(value)
          : html`<bdi>${value}</bdi>`;
    const differs = candidates.some((other) => String(other[key]) !== String(value));
    return [labels[key], differs ? html`<mark>${shown}</mark>` : shown] as const;
  });
  const title = n === 0 ? 'In question' : candidates.length > 2 ? `Candidate ${n}` : 'Compare with';
  return panel(
    title,
    choice !== null && ['answer ', html`<b>${choice}</b>`],
    terms('facts', [['Record', sourceLink(source)], ...facts]),
  );
}
