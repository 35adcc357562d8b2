import { addDays } from '../../domain/calendar/index.js';
import { HaltError } from '../../domain/errors/index.js';
import { ledgerKey } from '../../domain/journal/index.js';
import { type Movement, groupBy } from '../../domain/movements/index.js';
import { NEIGHBOUR_DAYS } from '../../domain/rates/index.js';
import * as a from '../../streams/avro/index.js';
import type { EngineInput, Input } from '../../streams/events/index.js';
import { sortable } from '../../streams/store/index.js';
import { Arrivals } from './arrivals.js';
import { ALL_LEDGERS, type Books } from './books.js';
import type { FileState } from './layout.js';
import { LoneMessages } from './lone-messages.js';
import type { Outputs } from './outputs.js';
import { configuredPicks } from './rules.js';
import { markRun } from './run-mark.js';
import { followClose } from './signed.js';
import { upgradeBooks } from './upgrade.js';
import { Valuer } from './valuer.js';

type FileFacts = Pick<FileState, 'name' | 'firstDate' | 'lastDate' | 'overlap'>;

const LONE_MESSAGE: FileFacts = { name: null, firstDate: null, lastDate: null, overlap: null };

/** The rate files that count, in order. */
const RATE_FILES = 'rate-files/';

/** What each event of `fx.movements` does to the books. */
export class Engine {
  private readonly arrivals: Arrivals;
  private readonly lone: LoneMessages;
  private logVersion: number;

  /** @param rulesVersion Of this release's rules. */
  constructor(
    readonly books: Books,
    private readonly rulesVersion: number,
  ) {
    this.arrivals = new Arrivals(books);
    this.lone = new LoneMessages(books, this.arrivals);
    this.logVersion = books.rulesVersion;
  }

  /** Whether the input so far was meant for earlier rules, so that what we make of it must not be emitted. */
  get isBeforeUpgrade(): boolean {
    return this.logVersion < this.rulesVersion;
  }

  /** The event has been applied once the result, if there is one, has been read to its end. */
  apply(event: EngineInput, offset: number): Outputs | undefined {
    const { books } = this;
    if ((event.type === 'movement' || event.type === 'baseMovement') && event.isLone)
      return this.acceptLone(this.checked(event), offset);
    this.lone.close();
    switch (event.type) {
      case 'movement':
      case 'baseMovement':
        this.arrivals.hold(this.checked(event), offset);
        return undefined;
      case 'rateDay':
        this.arrivals.holdRates(event, offset);
        return undefined;
      case 'fileEnd':
        if (!event.isRederived) return this.accept(event.fileId, event, offset);
        this.replace(event, offset);
        return undefined;
      case 'rebuild':
        return this.rebuild(this.accounts(null), this.valuer(offset, 'change'));
      case 'retract':
        return this.retract(event.fileId, this.valuer(offset, 'change'));
      case 'refresh':
        return this.refresh(event, this.valuer(offset, 'change'));
      case 'policy':
        return this.setPolicy(event, offset);
      case 'answer':
        return this.answer(event, this.valuer(offset, 'input'));
      case 'unreadable':
        books.setUnreadable(event.fileId, event.cause);
        books.changedAt = offset;
        return undefined;
      case 'run':
        return this.run(event, offset);
      case 'opened':
        this.adopt(event.rulesVersion);
        return undefined;
      case 'upgrade':
        return this.upgrade(event, offset);
      default: {
        const closedBefore = books.settings.closedThrough;
        books.settings.controls.apply(event);
        followClose(books, closedBefore, event.author);
        books.changedAt = offset;
        return undefined;
      }
    }
  }

  /** Before such an event, `recallEmitted` must be given the engine's output so far. */
  isOurUpgrade(event: EngineInput): boolean {
    return event.type === 'upgrade' && this.isBeforeUpgrade && event.rulesVersion === this.rulesVersion;
  }

  /** See `Processor.save`. */
  save(isForced: boolean): boolean {
    this.lone.save();
    if (this.arrivals.isHolding && !isForced) return false;
    this.arrivals.flush();
    return true;
  }

  private valuer(offset: number, cause: 'input' | 'change'): Valuer {
    return new Valuer(this.books, this.arrivals, this.rulesVersion, offset, cause);
  }

  /** On Kafka the first release can still publish to an upgraded log, and its records lack what matching needs. */
  private checked(movement: Movement): Movement {
    const isOutdated = movement.pershing?.processDate === null && this.logVersion > 1;
    return isOutdated ? { ...movement, flaw: 'old_release' } : movement;
  }

  private acceptLone(movement: Movement, order: number): Outputs | undefined {
    const known = this.books.file(movement.fileId);
    if (known && !known.isRetracted) return undefined;
    const generation = (known?.generation ?? 0) + 1;
    const file = {
      name: null,
      firstDate: null,
      lastDate: null,
      overlap: null,
      order,
      generation,
      isRetracted: false,
    };
    this.books.setFile(movement.fileId, file);
    return this.lone.admit(movement, file, this.valuer(order, 'input'));
  }

  private *accept(
    fileId: string,
    { name, firstDate, lastDate, overlap }: FileFacts,
    offset: number,
  ): Outputs {
    const { books, arrivals } = this;
    arrivals.flush(fileId);
    const known = books.file(fileId);
    const generation = (known?.generation ?? 0) + 1;
    if (known && !known.isRetracted) {
      arrivals.drop(fileId, generation);
      return;
    }
    const file = { name, order: offset, generation, firstDate, lastDate, overlap, isRetracted: false };
    books.setFile(fileId, file);
    const valuer = this.valuer(offset, 'input');
    for (const [account, ledgers] of groupBy(
      arrivals.ledgersOf(fileId, generation),
      (ledger) => ledger.account,
    ))
      yield* valuer.admit(
        account,
        ledgers.map(({ currency }) => currency),
        fileId,
        file,
      );
    let since: string | undefined;
    for (const day of arrivals.ratesOf(fileId, generation)) {
      books.rates.add(day);
      if (since === undefined || day.date < since) since = day.date;
    }
    if (since === undefined) return;
    books.store.put(RATE_FILES + sortable(offset), a.string, fileId);
    // A new rate may bear out or contradict the one before it.
    yield* this.applyRates(valuer, addDays(since, -NEIGHBOUR_DAYS));
  }

  /** Swaps a file's movements for those derived again. The ledgers follow at the rebuild or upgrade mark. */
  private replace({ fileId, firstDate, lastDate, overlap }: Input<'fileEnd'>, offset: number): void {
    const { books, arrivals } = this;
    arrivals.flush(fileId);
    // Every partition knows every file, so this is a lone message of which earlier rules made nothing.
    const known = books.file(fileId) ?? { ...LONE_MESSAGE, order: offset, generation: 0, isRetracted: false };
    const generation = known.generation + 1;
    if (known.isRetracted) return arrivals.drop(fileId, generation);
    const had = new Set(arrivals.ledgersOf(fileId, known.generation).map(ledgerKey));
    for (const name of arrivals.ledgersOf(fileId, generation)) {
      if (had.has(ledgerKey(name))) continue;
      const ledger = books.openLedger(name);
      ledger.files.push(fileId);
      ledger.save();
    }
    arrivals.drop(fileId, known.generation);
    books.setFile(fileId, { ...known, generation, firstDate, lastDate, overlap });
  }

  private accounts(account: string | null): Set<string> {
    return new Set(
      Array.from(this.books.ledgersWithBase({ account, currency: null }), (ledger) => ledger.account),
    );
  }

  private *rebuild(accounts: Iterable<string>, valuer: Valuer): Outputs {
    for (const account of accounts) yield* valuer.rebuild(account);
  }

  private *retract(fileId: string, valuer: Valuer): Outputs {
    const { books, arrivals } = this;
    books.setUnreadable(fileId, null);
    const file = books.file(fileId);
    if (!file || file.isRetracted) return;
    const accounts = new Set(arrivals.ledgersOf(fileId, file.generation).map(({ account }) => account));
    books.setFile(fileId, { ...file, isRetracted: true });
    arrivals.drop(fileId, file.generation);
    yield* this.rebuild(accounts, valuer);
    if (books.store.get(RATE_FILES + sortable(file.order), a.string) === undefined) return;
    books.store.delete(RATE_FILES + sortable(file.order));
    books.rates.clear();
    for (const [, id] of books.store.scan(RATE_FILES, a.string)) {
      for (const day of arrivals.ratesOf(id, books.file(id)?.generation ?? 0)) books.rates.add(day);
    }
    yield* this.applyRates(valuer);
  }

  private *refresh(event: Input<'refresh'>, valuer: Valuer): Outputs {
    const { account, fullRebuild } = event;
    this.books.settings.refresh(event);
    if (fullRebuild) yield* this.rebuild(this.accounts(account), valuer);
    else
      for (const ledger of this.books.ledgers({ account, currency: null })) yield* valuer.applyRules(ledger);
  }

  private *setPolicy(given: Input<'policy'>, offset: number): Outputs {
    const { books } = this;
    const old = books.settings.policy;
    if (!books.settings.setPolicy(given)) return;
    const { policy } = books.settings;
    books.rates.forget();
    const valuer = this.valuer(offset, 'change');
    for (const ledger of books.ledgers(ALL_LEDGERS))
      yield* valuer.applyRules(ledger, configuredPicks(old, ledger));
    if (policy.rateTable !== old.rateTable || policy.rateRule !== old.rateRule)
      yield* this.applyRates(valuer);
  }

  private *answer({ questions, choice }: Input<'answer'>, valuer: Valuer): Outputs {
    for (const question of questions) this.books.answers.set(question, choice);
    for (const account of new Set(questions.map((question) => question.account)))
      yield* account === null ? this.applyRates(valuer) : valuer.rebuild(account);
  }

  private *applyRates(valuer: Valuer, since = ''): Outputs {
    for (const ledger of this.books.ledgers(ALL_LEDGERS)) yield* valuer.applyRates(ledger, since);
  }

  private *run({ request }: Input<'run'>, offset: number): Outputs {
    for (const output of markRun(this.books, request, offset)) {
      if (output) this.books.postings.note(output);
      yield output;
    }
  }

  private upgrade(event: Input<'upgrade'>, offset: number): Outputs | undefined {
    // A mark whose commit went unanswered is sent again.
    if (event.rulesVersion <= this.logVersion)
      return this.rebuild(this.accounts(null), this.valuer(offset, 'input'));
    const isOurs = this.isOurUpgrade(event);
    this.adopt(event.rulesVersion);
    const valuer = this.valuer(offset, 'input');
    return isOurs
      ? upgradeBooks(this.books, this.arrivals, this.rulesVersion, offset)
      : this.rebuild(this.accounts(null), valuer);
  }

  private adopt(version: number): void {
    if (version > this.rulesVersion)
      throw new HaltError(
        `This log is valued by rules of version ${version}, and this lotstream has ${this.rulesVersion}. Upgrade lotstream.`,
      );
    this.books.rulesVersion = this.logVersion = version;
  }
}
