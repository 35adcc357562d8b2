/** What is wrong with the part that begins at offset `start`, or with -1, the record. The decoder adds the place. */
export class Fault extends Error {
  constructor(
    readonly start: number,
    reason: string,
  ) {
    super(reason);
  }
}

/** One character is all of a record that an error may show. */
export function unexpected(raw: string, start: number, at: number, expected: string): Fault {
  return new Fault(start, `expected ${expected}, found ${describe(raw.charAt(at))} at ${at + 1}`);
}

function describe(character: string): string {
  if (character === ' ') return 'a blank';
  if (/[!-~]/.test(character)) return `"${character}"`;
  return `character U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}
