/** Business days on which a daily feed sent no file. */
import { type IsoDate, addDays } from '../calendar/index.js';
import { isBusinessDay } from './business-days.js';
import { type DatedFile, byText } from './files.js';
import type { Findings } from './findings.js';

export interface FeedSettings {
  /** The forms that are due every business day. Unset: each daily form that has come. */
  readonly dailyFeeds?: readonly string[] | undefined;
  /** Days without files, besides weekends and the exchange's holidays. */
  readonly holidays?: readonly IsoDate[] | undefined;
  /** Earlier days are not looked at. */
  readonly since?: IsoDate | undefined;
}

/** A feed that is silent for longer than this many business days is one break, not one a day. */
const LONGEST_LISTED = 10;

/** Of these, only the updates come daily: the whole file comes weekly or monthly. */
const REFRESHED_RARELY = ['AMSI', 'DESC', 'SETF'];

const isDaily = ({ form, isUpdate }: DatedFile) => isUpdate || !REFRESHED_RARELY.includes(form);

/** A feed is due from its first file up to `until`. `files` are in the order of their days. */
export function findMissingFiles(
  files: readonly DatedFile[],
  until: IsoDate,
  { dailyFeeds, holidays = [], since = '' }: FeedSettings,
  findings: Findings,
): void {
  const daily = dailyFeeds ? files : files.filter(isDaily);
  for (const form of [...new Set(dailyFeeds ?? daily.map((file) => file.form))].sort(byText)) {
    const first = daily.find((file) => file.form === form);
    const lack = (date: IsoDate, message: string) =>
      findings.lack({ check: 'missing-file', date, account: null, subject: `${form} file`, message });
    if (!first) {
      lack(until, `No ${form} file has come up to ${until}, though the config names it as a daily feed.`);
      continue;
    }
    const own = files.filter((file) => file.form === form);
    const received = new Set(own.map(({ dataDate }) => dataDate));
    let gap: IsoDate[] = [];
    const closeGap = () => {
      const [from] = gap;
      if (from === undefined) return;
      const before = own.findLast(({ dataDate }) => dataDate < from) ?? first;
      const last = `The last before is ${before.name}, of ${before.dataDate}.`;
      if (gap.length > LONGEST_LISTED) {
        lack(
          from,
          `No ${form} file for the ${gap.length} business days from ${from} to ${gap.at(-1) ?? from}. ${last}`,
        );
      } else for (const day of gap) lack(day, `No ${form} file for ${day}, a business day. ${last}`);
      gap = [];
    };
    for (let day = since > first.dataDate ? since : first.dataDate; day <= until; day = addDays(day, 1)) {
      if (received.has(day)) {
        closeGap();
        findings.agree();
      } else if (isBusinessDay(day) && !holidays.includes(day)) gap.push(day);
    }
    closeGap();
  }
}
