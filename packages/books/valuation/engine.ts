import { ledgerKey } from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import type { EngineInput, Input } from '../../streams/events/index.js';
import { sortable } from '../../streams/store/index.js';
import { Arrivals } from './arrivals.js';
import { ALL_LEDGERS, type Books } from './books.js';
import type { Outputs } from './outputs.js';
import { markRun } from './run-mark.js';
import { Valuer } from './valuer.js';

/** What each event of `fx.movements` does to the books. The output depends on the events alone. */
export class Engine {
  private readonly arrivals: Arrivals;
  private readonly valuer: Valuer;

  constructor(readonly books: Books) {
    this.arrivals = new Arrivals(books);
    this.valuer = new Valuer(books, this.arrivals);
  }

  /** The event has been applied once the result, if there is one, has been read to its end. */
  apply(event: EngineInput, offset: number): Outputs | undefined {
    switch (event.type) {
      case 'movement':
        this.arrivals.hold(event, offset);
        return event.isLone ? this.accept(event.fileId, null, false, offset) : undefined;
      case 'rateDay':
        this.arrivals.holdRates(event, offset);
        return undefined;
      case 'fileEnd':
        if (!event.isRederived) return this.accept(event.fileId, event.name, event.isDescending, offset);
        this.replace(event);
        return undefined;
      case 'rebuild':
        return this.rebuild(offset);
      case 'retract':
        return this.retract(event.fileId, offset);
      case 'refresh':
        return this.refresh(event, offset);
      case 'policy':
        return this.setPolicy(event, offset);
      case 'unreadable':
        this.books.setUnreadable(event.fileId, event.cause);
        this.books.changedAt = offset;
        return undefined;
      case 'run':
        return markRun(this.books, event.request, offset);
      case 'baseMovement':
      case 'opened':
        return undefined;
      default:
        this.books.settings.controls.apply(event);
        this.books.changedAt = offset;
        return undefined;
    }
  }

  /** See `Processor.save`. */
  save(isForced: boolean): boolean {
    if (this.arrivals.isHolding && !isForced) return false;
    this.arrivals.flush();
    return true;
  }

  private *accept(fileId: string, name: string | null, isDescending: boolean, offset: number): Outputs {
    const { books, arrivals } = this;
    arrivals.flush(fileId);
    const known = books.file(fileId);
    const generation = (known?.generation ?? 0) + 1;
    if (known && !known.isRetracted) {
      arrivals.drop(fileId, generation);
      return;
    }
    const file = { name, order: offset, generation, isDescending, isRetracted: false };
    books.setFile(fileId, file);
    books.changedAt = offset;
    for (const ledger of arrivals.ledgersOf(fileId, generation)) {
      yield* this.valuer.admit(books.openLedger(ledger), fileId, file);
    }
    let since: string | undefined;
    for (const day of arrivals.ratesOf(fileId, generation)) {
      books.addRates(day);
      if (since === undefined || day.date < since) since = day.date;
    }
    if (since === undefined) return;
    books.store.put(RATE_FILES + sortable(offset), a.string, fileId);
    yield* this.applyRates(since);
  }

  /** Swaps a file's movements for those derived again. The ledgers follow at the rebuild mark. */
  private replace({ fileId, isDescending }: Input<'fileEnd'>): void {
    const { books, arrivals } = this;
    arrivals.flush(fileId);
    const known = books.file(fileId);
    const generation = (known?.generation ?? 0) + 1;
    if (!known || known.isRetracted) return arrivals.drop(fileId, generation);
    const had = new Set(arrivals.ledgersOf(fileId, known.generation).map(ledgerKey));
    for (const name of arrivals.ledgersOf(fileId, generation)) {
      if (had.has(ledgerKey(name))) continue;
      const ledger = books.openLedger(name);
      ledger.files.push(fileId);
      ledger.save();
    }
    arrivals.drop(fileId, known.generation);
    books.setFile(fileId, { ...known, generation, isDescending });
  }

  private *rebuild(offset: number): Outputs {
    this.books.changedAt = offset;
    for (const ledger of this.books.ledgers(ALL_LEDGERS)) yield* this.valuer.rebuild(ledger);
  }

  private *retract(fileId: string, offset: number): Outputs {
    const { books, arrivals } = this;
    books.changedAt = offset;
    books.setUnreadable(fileId, null);
    const file = books.file(fileId);
    if (!file || file.isRetracted) return;
    const ledgers = arrivals.ledgersOf(fileId, file.generation);
    books.setFile(fileId, { ...file, isRetracted: true });
    arrivals.drop(fileId, file.generation);
    for (const name of ledgers) yield* this.valuer.rebuild(books.openLedger(name));
    if (books.store.get(RATE_FILES + sortable(file.order), a.string) === undefined) return;
    books.store.delete(RATE_FILES + sortable(file.order));
    books.forgetRates();
    for (const [, id] of books.store.scan(RATE_FILES, a.string)) {
      for (const day of arrivals.ratesOf(id, books.file(id)?.generation ?? 0)) books.addRates(day);
    }
    yield* this.applyRates('');
  }

  private *refresh(event: Input<'refresh'>, offset: number): Outputs {
    const { account, fullRebuild } = event;
    this.books.settings.refresh(event);
    this.books.changedAt = offset;
    for (const ledger of this.books.ledgers({ account, currency: null })) {
      yield* fullRebuild ? this.valuer.rebuild(ledger) : this.valuer.applyRules(ledger);
    }
  }

  private *setPolicy(given: Input<'policy'>, offset: number): Outputs {
    const { books } = this;
    const old = books.settings.policy;
    if (!books.settings.setPolicy(given)) return;
    const { policy } = books.settings;
    books.forgetFoundRates();
    books.changedAt = offset;
    for (const ledger of books.ledgers(ALL_LEDGERS)) yield* this.valuer.applyRules(ledger);
    if (policy.rateTable !== old.rateTable || policy.rateRule !== old.rateRule) yield* this.applyRates('');
  }

  private *applyRates(since: string): Outputs {
    for (const ledger of this.books.ledgers(ALL_LEDGERS)) yield* this.valuer.applyRates(ledger, since);
  }
}

/** The rate files that count, in order. */
const RATE_FILES = 'rate-files/';
