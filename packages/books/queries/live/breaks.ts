import { localDate } from '../../../domain/calendar/index.js';
import type { BreakView, Reconciliation } from '../../../domain/reconcile/index.js';
import type { Note } from '../../../streams/events/index.js';
import { breakSubject } from '../notes.js';
import { type ReconcileOptions, reconcile } from '../reconcile.js';
import { VersionedCache } from './cache.js';
import type { ReadModel } from './read-model.js';

export interface NotedBreak {
  readonly found: BreakView;
  readonly subject: string;
  /** Why it stands, if someone has said. */
  readonly note: Note | undefined;
}

/** Reconciliations, which read whole files, kept until the log or the day changes. */
export class Reconciliations {
  private readonly cache = new VersionedCache<Promise<Reconciliation>>();

  constructor(
    private readonly model: ReadModel,
    private readonly options: ReconcileOptions | undefined,
  ) {}

  async of({ account = null, asOf = null }: Pick<ReconcileOptions, 'account' | 'asOf'>) {
    const { model, cache } = this;
    const { pipeline } = model;
    const version = `${model.booksVersion} ${model.files.version} ${model.entries.version} ${localDate(pipeline.now())}`;
    const result = await cache.get(version, JSON.stringify([account, asOf]), () =>
      reconcile(pipeline, model.books.all, { ...this.options, account, asOf, gl: true }),
    );
    const breaks = result.breaks.map((found): NotedBreak => {
      const subject = breakSubject(found);
      return { found, subject, note: model.noteOn(subject) };
    });
    return { result, breaks };
  }
}
