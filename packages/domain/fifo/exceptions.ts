interface Kind {
  /** A blocking exception keeps its ledger, and no other, out of a final run. The rest are notices. */
  readonly blocking: boolean;
  /** Follows the name of the movement or the ledger. */
  readonly text: string;
  /** What each choice does, by its first word. */
  readonly effects?: Readonly<Record<string, string>>;
}

const blocking = (text: string, effects?: Kind['effects']): Kind => ({ blocking: true, text, effects });
const notice = (text: string, effects?: Kind['effects']): Kind => ({ blocking: false, text, effects });

const REPLACES = 'It takes the place of that record',
  NEW = 'It counts as a movement of its own',
  IGNORE = 'It is left out, and nothing else changes';

const CANCEL_CHOICES = {
  voids: 'That record no longer counts',
  'cash-in': 'It takes back a payment in the opening balance, so its size counts as a receipt',
  'cash-out': 'It takes back a receipt in the opening balance, so its size counts as a payment',
  ignore: IGNORE,
};

export const EXCEPTIONS = {
  no_rate: blocking(
    'has neither base amount nor rate, and no rate table has one within seven days. Load rates or correct it',
  ),
  too_many_places: blocking(
    'has more decimal places than its currency. Correct it, or give the currency more under "places" in the config',
  ),
  unknown_currency: blocking(
    'is in a currency for which ISO 4217 gives no decimal places. Give it "places" in the config, or retract the file',
  ),
  signs_differ: blocking('has a base amount of the opposite sign. Correct it'),
  contradicts_buy_sell: blocking(
    'has a sign that contradicts its Buy/Sell code. Check "ft90.plus" in the config, then run "replay --from records"',
  ),
  no_date: blocking('has no date to book it on. Correct it, or retract it'),
  no_currency: blocking(
    'lacks the record that gives its currency (FT90 C, GACT B). Retract the file and ask for it again',
  ),
  old_release: blocking(
    'was ingested by an older lotstream after the log had been upgraded. Stop that one, then run "replay --from records"',
  ),
  no_closing_rate: blocking('cannot be revalued: no rate table has a rate within seven days'),

  repeat_or_new: blocking('is reported again without a correction code. Is it another movement?', {
    new: NEW,
    replaces: REPLACES,
    ignore: IGNORE,
  }),
  unmatched_correction: blocking('corrects an earlier record, but nothing shows which', {
    replaces: REPLACES,
    new: NEW,
    ignore: IGNORE,
  }),
  unmatched_cancel: blocking('is a cancel, but nothing shows for certain of which record', CANCEL_CHOICES),
  cancel_before_go_live: blocking(
    "is a cancel without an original in the feed's first month. Is the original in the opening balance?",
    CANCEL_CHOICES,
  ),
  sign_turned: blocking(
    'has the date and document of a known row, but the opposite sign. Is it a correction?',
    { replaces: REPLACES, new: NEW, ignore: IGNORE },
  ),
  missing_from_export: blocking('is missing from a later export of the same dates', {
    void: 'It was deleted or changed, and no longer counts',
    keep: 'It goes on counting, also when later exports lack it',
  }),
  lone_void: blocking('is marked as void, but nothing shows which row of its document it reverses', {
    voids: 'Neither counts',
    count: 'It counts as it stands, as when its original is in the opening balance',
    ignore: IGNORE,
  }),
  balance_differs: blocking("states a balance that is not the ledger's", {
    accept: 'The ledger stands as it is, and this gap is not asked about again',
  }),
  off_market: blocking('is at a rate far from the market', {
    accept: 'It counts at its own rate. If it is wrong, send a correction instead',
    'use-table': "It counts at the table's rate",
  }),
  off_market_table: blocking('needs a rate that looks wrong', {
    accept: 'The rate is used in every ledger. If it is wrong, load the right one instead',
  }),
  two_feeds: blocking('could hold a trade twice. Answer here, or pick under "feeds" in the config', {
    merge:
      'What both report on one process date counts once, as the nightly file has it. What only one has counts too',
    gact: 'Where the dates overlap, only intraday GACT counts, even if it lacks a movement or a cancel',
    'gact-batch':
      'Where the dates overlap, only nightly GACT counts, even if it lacks a movement or a cancel',
    ft90: 'Where the dates overlap, only FT90 counts, even if it lacks a movement or a cancel',
    all: 'No movement up to that day is in two feeds, so all count',
  }),
  pick_drops_posted: blocking('would lose posted movements by the feed that the config picks', {
    drop: 'They no longer count, and what was posted for them is taken back. To keep them, pick feeds by date',
  }),
  changes_closed_period: blocking(
    'has changed in a closed period, by a change of method, options or settings, or by a retraction',
    {
      post: 'The adjustments are posted on the first open day. To leave the period as it is, undo the change',
    },
  ),
  booked_for_which_ledger: blocking(
    'shares its G/L account with another currency. Are the base-currency rows up to the start date its differences?',
    { include: "They are part of the opening lot's cost", ignore: 'They belong to another ledger' },
  ),

  possible_duplicate: notice('looks like a record that was sent twice', {
    repeat: 'It is the same movement, and counts once',
    new: 'It is another movement, and both count',
  }),
  cancel_without_original: notice('is a cancel whose original has not arrived', CANCEL_CHOICES),
  unposted: notice('is not posted in the general ledger, so it is not counted'),
  when_issued: notice('is a when-issued trade, not counted until it has a settlement date'),
  withdrawn: notice('is missing from a later FT90 file of its month, so it no longer counts'),
  base_only: notice('has only a base amount and lies after the start date, so it is not counted'),
  corrected: notice('replaces an earlier version'),
  far_from_table: notice("is at a rate some way from the table's"),
  table_rate_used: notice("is valued at the table's rate, because the bank's own is far from it"),
  opening_at_table_rate: notice(
    "is an opening balance valued at the table's rate. An opening lot of that day in a CSV gives it its true cost",
  ),
  stale_rate: notice('is valued at an older rate than another table has'),
  starts_overdrawn: notice(
    'ends its first day below zero. Its signs may be reversed, or its opening balance missing',
  ),
  feed_left_out: notice('takes only the feed that has been picked'),
  odd_opening_lot: notice('has an opening lot whose sums are zero or disagree in sign'),
  future_movements: notice('has no cut-off, and so counts movements that lie in the future'),
  upgraded: notice("has adjustments that come from an upgrade of lotstream's rules, not from new input"),
};

export type Cause = keyof typeof EXCEPTIONS;

export const CAUSES = Object.keys(EXCEPTIONS) as Cause[];

export const isCause = (name: string): name is Cause => Object.hasOwn(EXCEPTIONS, name);

/** As reports and JSON spell it. */
export const codeOf = (cause: string): string => cause.replaceAll('_', '-');

export function effectOf(cause: Cause, choice: string): string {
  const { effects = {} } = EXCEPTIONS[cause];
  return effects[choice] ?? effects[choice.split('-')[0] ?? ''] ?? '';
}
