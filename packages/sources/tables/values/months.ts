const LANGUAGES = ['en-US', 'en-GB', 'de', 'fr', 'es', 'it', 'nl', 'pl', 'pt'];

let months: Map<string, number> | undefined;

/** The number of a month from its full or short name. */
export function monthOf(name: string): number | undefined {
  months ??= monthNames();
  return months.get(name.toLowerCase());
}

function monthNames(): Map<string, number> {
  const names = new Map([['mrz', 3]]);
  for (const language of LANGUAGES) {
    for (const month of ['long', 'short'] as const) {
      const format = new Intl.DateTimeFormat(language, { day: 'numeric', month, timeZone: 'UTC' });
      for (let index = 0; index < 12; index++) {
        const part = format.formatToParts(Date.UTC(2001, index)).find(({ type }) => type === 'month');
        if (part) names.set(part.value.toLowerCase().replace('.', ''), index + 1);
      }
    }
  }
  return names;
}
