import type { EntryView, LineView } from '../../books/queries/index.js';
import { UsageError } from '../../domain/errors/index.js';
import { Money } from '../../domain/money/index.js';

export interface Format {
  readonly opening: string;
  readonly entry: (entry: EntryView) => string;
  readonly separator?: string;
  readonly closing?: string;
}

/** Debit positive, with the places that the line has. */
export function signedAmount({ debit, credit }: LineView): string {
  return Money.parse(debit).minus(Money.parse(credit)).toString();
}

export function accountOf({ glAccount, role }: LineView, entry: EntryView): string {
  if (!glAccount) throw new UsageError(`Entry ${entry.id} cannot be exported: it has no ${role} account.`);
  return glAccount;
}
