import { isIsoDate } from '../../packages/domain/calendar/index.js';

/** Reads what a person typed, and keeps each field's fault to show beside it. */
export class Form {
  readonly faults = new Map<string, string>();
  /** Why what it asked for was not done, where no one field is to blame. */
  refusal: string | undefined;

  constructor(private readonly values = new URLSearchParams()) {}

  /** Every value of a group of checkboxes. */
  ticked(name: string): string[] {
    return this.values.getAll(name);
  }

  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const isOffered = (text: string) => choices.some((choice) => choice === text);
    return this.checked(name, isOffered, `Choose one of: ${choices.join(', ')}.`) as T | undefined;
  }

  typed(name: string): string {
    return this.values.get(name)?.trim() ?? '';
  }

  text(name: string, longest = 200): string | undefined {
    return this.checked(
      name,
      (text) => text.length <= longest && !/\p{Cc}/u.test(text),
      `Use at most ${longest} characters, on one line.`,
    );
  }

  /** Line breaks become spaces. */
  prose(name: string, longest: number): string | undefined {
    this.values.set(name, this.typed(name).replace(/\s+/g, ' '));
    return this.text(name, longest);
  }

  date(name: string): string | undefined {
    return this.checked(name, isIsoDate, 'Give a date as YYYY-MM-DD.');
  }

  currency(name: string): string | undefined {
    return this.checked(name, (text) => /^[a-z]{3}$/i.test(text), 'Give a code such as EUR.')?.toUpperCase();
  }

  require(name: string, fault: string): void {
    if (this.typed(name) === '') this.faults.set(name, fault);
  }

  private checked(name: string, isGood: (text: string) => boolean, fault: string): string | undefined {
    const text = this.typed(name);
    if (text !== '' && isGood(text)) return text;
    if (text !== '') this.faults.set(name, fault);
    return undefined;
  }
}
