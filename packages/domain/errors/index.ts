/** An error whose message is written for the user, so it is shown without a stack. */
export class LotstreamError extends Error {
  readonly exitCode: number = 1;

  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
  }
}

/** A bad flag, setting or request. */
export class UsageError extends LotstreamError {
  override readonly exitCode = 2;
}

export interface Place {
  readonly file: string;
  readonly line?: number;
  /** 1-based and inclusive, as Pershing prints them. */
  readonly positions?: readonly [from: number, to: number];
  readonly field?: string;
}

/** A file or message that we refuse. The reason never quotes names, addresses or bank details. */
export class InputError extends LotstreamError {
  override readonly exitCode = 2;

  constructor(
    readonly place: Place,
    readonly reason: string,
  ) {
    super(`${describePlace(place)}: ${reason}`);
  }
}

function describePlace({ file, line, positions, field }: Place): string {
  let text = file;
  if (line !== undefined) text += ` line ${line}`;
  if (positions) text += `, positions ${positions[0]}-${positions[1]}`;
  if (field) text += ` (${field})`;
  return text;
}

/** The log holds something that a retry cannot get past. The message tells the operator what to do. */
export class HaltError extends LotstreamError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or SQLite error. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
