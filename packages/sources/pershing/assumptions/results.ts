import type { Assumptions } from '../../../domain/movements/index.js';
import type { AssumptionResult } from '../../input/index.js';
import { type Assumption, type AssumptionId, catalogueOf } from './catalogue.js';

type Counts = Pick<AssumptionResult, 'agree' | 'disagree' | 'lines'>;

const LINES_LISTED = 5;

/** How many of one file's records agree with each assumption, and how many do not. */
export class Tally {
  private readonly counts = new Map<string, { agree: number; disagree: number; lines: number[] }>();

  /** `agrees` is undefined for a record that cannot tell. */
  count(id: AssumptionId, line: number, agrees: boolean | undefined): void {
    if (agrees === undefined) return;
    const counts = this.counts.get(id) ?? { agree: 0, disagree: 0, lines: [] };
    this.counts.set(id, counts);
    if (agrees) counts.agree++;
    else if (++counts.disagree <= LINES_LISTED) counts.lines.push(line);
  }

  /** Of the assumptions about this form, and any other that the file has a say in. */
  results(form: string, settings: Assumptions): AssumptionResult[] {
    return Object.entries<Assumption>(catalogueOf(settings))
      .filter(([id]) => id.startsWith(`${form.toLowerCase()}.`) || this.counts.has(id))
      .map(([id, assumption]) =>
        resultOf(id, assumption, this.counts.get(id) ?? { agree: 0, disagree: 0, lines: [] }),
      );
  }
}

/** One result for each assumption, from those of several files. */
export function combineResults(
  results: readonly AssumptionResult[],
  settings: Assumptions,
): AssumptionResult[] {
  return Object.entries<Assumption>(catalogueOf(settings)).flatMap(([id, assumption]) => {
    const own = results.filter((result) => result.id === id);
    const total = (side: 'agree' | 'disagree') => own.reduce((sum, result) => sum + result[side], 0);
    return own.length > 0
      ? resultOf(id, assumption, { agree: total('agree'), disagree: total('disagree'), lines: [] })
      : [];
  });
}

function resultOf(id: string, assumption: Assumption, counts: Counts): AssumptionResult {
  const { says, needs, otherwise } = assumption;
  const verdict = verdictOf(assumption, counts);
  const result = { id, assumption: says, verdict, ...counts, advice: null, setting: null };
  if (verdict === 'confirmed') return result;
  if (verdict === 'not shown')
    return {
      ...result,
      advice: counts.agree > 0 ? 'The records are divided: more files may decide.' : `It takes ${needs}.`,
    };
  if (typeof otherwise === 'string') return { ...result, advice: otherwise };
  if (verdictOf(assumption, { agree: counts.disagree, disagree: counts.agree }) !== 'confirmed')
    return {
      ...result,
      advice:
        'The records are divided, so neither setting fits them all. Send this output with a bug report.',
    };
  const setting = JSON.stringify(otherwise).slice(1, -1);
  return { ...result, advice: `Put ${setting} in the config.`, setting: otherwise };
}

/** Real files have oddities, so one record in twenty may disagree. Its line is listed all the same. */
function verdictOf(
  { isStatistical }: Assumption,
  { agree, disagree }: Omit<Counts, 'lines'>,
): AssumptionResult['verdict'] {
  if (agree + disagree === 0) return 'not shown';
  if (!isStatistical) return agree >= 19 * disagree ? 'confirmed' : 'contradicted';
  return agree > 2 * disagree ? 'confirmed' : disagree > 2 * agree ? 'contradicted' : 'not shown';
}
