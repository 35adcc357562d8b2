import { isIsoDate } from '../../packages/domain/calendar/index.js';

/** Reads what a person typed, and keeps each field's fault to show beside it. */
export class Form {
  readonly faults = new Map<string, string>();

  constructor(private readonly values: URLSearchParams) {}

  typed(name: string): string {
    return this.values.get(name)?.trim() ?? '';
  }

  text(name: string): string | undefined {
    return this.checked(
      name,
      (text) => /^\P{Cc}{1,200}$/u.test(text),
      'Use at most 200 characters, on one line.',
    );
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
