import { authorOf, explainBreaks, resolve } from '../../../packages/books/commands/index.js';
import { questionsLike } from '../../../packages/books/queries/live/index.js';
import { UsageError } from '../../../packages/domain/errors/index.js';
import { questionAsked, questionPage } from '../pages/question.js';
import { reconciliationPage, scopeOf } from '../pages/reconciliation.js';
import type { Action } from '../site.js';

export const answerQuestion: Action = {
  needs: 'prepare',
  page: questionPage,
  askReason: 'Say how you know.',
  async perform(site, visit, actor) {
    const { model } = site;
    const question = questionAsked(site, visit);
    visit.form.require('choice', 'Choose an answer.');
    const choice = visit.form.choice('choice', question.choices);
    if (choice === undefined) return undefined;
    const seen = visit.form.typed('all');
    const ids = seen === '' ? [question.id] : questionsLike(model, question);
    if (seen !== '' && seen !== String(ids.length))
      throw new UsageError('The questions have changed since you saw them. Nothing was answered.');
    await resolve(model.pipeline, { ids }, choice, authorOf(actor, model.pipeline.now()));
    return '/exceptions?only=blocking';
  },
};

export const noteBreaks: Action = {
  needs: 'prepare',
  page: reconciliationPage,
  askReason: 'Say why they stand.',
  async perform({ model, reconciliations }, { url, form }, actor) {
    const ticked = new Set(form.ticked('break'));
    if (ticked.size === 0) throw new UsageError('Tick the breaks that the note explains.');
    const { breaks } = await reconciliations.of(scopeOf(url).scope);
    const found = breaks.filter(({ subject }) => ticked.delete(subject)).map((each) => each.found);
    if (ticked.size > 0)
      throw new UsageError('The breaks have changed since you saw them. Nothing was noted.');
    await explainBreaks(model.pipeline, found, authorOf(actor, model.pipeline.now()));
    return `/reconciliation${url.search}`;
  },
};
