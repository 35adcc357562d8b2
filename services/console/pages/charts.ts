/** Inline SVG. Amounts become floats here, for geometry only: every figure in words is exact. */
import type { Band, History, Sample } from '../../../packages/books/queries/live/index.js';
import { dateOfEpochDay, epochDay } from '../../../packages/domain/calendar/index.js';
import { AMOUNT_PLACES, type Amount } from '../../../packages/domain/money/index.js';
import { type Content, type Html, html } from '../../../packages/views/report/index.js';

const [WIDTH, HEIGHT] = [620, 220];
const [LEFT, RIGHT, TOP, BOTTOM] = [52, WIDTH - 8, 10, HEIGHT - 24];
const SHADES = 5;

const toFloat = (amount: Amount) => Number(amount) / 10 ** AMOUNT_PLACES;
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 4 });

/** From zero or the least value to zero or the greatest, with ticks at round steps of 1, 2 or 5. */
function scaleFor(values: readonly number[]) {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const [low, high] = least === most ? [0, 1] : [least * 1.05, most * 1.05];
  const rough = (high - low) / 7;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return {
    low,
    high,
    ticks: Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => (first + n) * step),
  };
}

/** Axes over the samples' days. A value holds from its sample's day until the next one's. */
function frame(samples: readonly Sample[], values: readonly number[]) {
  const days = samples.map(({ date }) => epochDay(date));
  const [firstDay = 0, lastDay = 0] = [days[0], days.at(-1)];
  const span = (lastDay - firstDay) * 1.02 + 1;
  const { low, high, ticks } = scaleFor(values);
  const xOf = (day: number) => (LEFT + ((RIGHT - LEFT) * (day - firstDay)) / span).toFixed(1);
  const x = (sample: number) => xOf(days[sample] ?? firstDay + span);
  const y = (value: number) => (BOTTOM - ((BOTTOM - TOP) * (value - low)) / (high - low)).toFixed(1);
  const dayStep = Math.ceil(span / 5);
  const labelled = [0, 1, 2, 3, 4].map((n) => firstDay + n * dayStep).filter((day) => day <= lastDay);

  function draw(label: string, marks: Content): Html {
    const rules = ticks.map(
      (tick) =>
        html`<path class="${tick === 0 ? 'axis' : 'rule'}" d="M${LEFT} ${y(tick)}H${RIGHT}" />
          <text x="${LEFT - 7}" y="${y(tick)}" dy="4" text-anchor="end"
            >${compact.format(tick).replace('-', '−')}</text
          >`,
    );
    const dates = labelled.map(
      (day) =>
        html`<path class="axis" d="M${xOf(day)} ${BOTTOM}v4" />
          <text x="${xOf(day)}" y="${HEIGHT - 6}" text-anchor="middle">${dateOfEpochDay(day)}</text>`,
    );
    return html`<svg class="chart" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${label}">
      ${rules}${dates}${marks}
    </svg>`;
  }
  return { x, y, draw };
}

const nameOf = ({ lots, document, firstDate, lastDate }: Band) =>
  lots === 1
    ? `Lot ${document ?? 'without a document'} of ${firstDate}`
    : `${lots} lots of ${firstDate} to ${lastDate}`;

/** The oldest lot lies nearest to zero, so FIFO wears the stack away from below. */
export function balanceChart({ samples, bands }: History, currency: string): Html {
  const stacks = samples.map(({ open }) => {
    let height = 0n;
    return [0, ...bands.map((_, band) => toFloat((height += open[band] ?? 0n)))];
  });
  const { x, y, draw } = frame(
    samples,
    stacks.map((stack) => stack.at(-1) ?? 0),
  );
  const areas = bands.map((band, n) => {
    const held = stacks.flatMap((stack, at) =>
      stack[n] === stack[n + 1] ? [] : [{ at, from: stack[n] ?? 0, to: stack[n + 1] ?? 0 }],
    );
    const [first] = held;
    if (!first) return null;
    const top = held.map(({ at, to }) => `H${x(at)}V${y(to)}H${x(at + 1)}`);
    const bottom = held.map(({ at, from }) => `V${y(from)}H${x(at)}`).reverse();
    const outline = `M${x(first.at)} ${y(first.from)}${top.join('')}${bottom.join('')}Z`;
    return html`<path class="lot ${first.to < 0 ? 'short' : 'long'}${n % SHADES}" d="${outline}"
      ><title>${nameOf(band)}</title></path
    >`;
  });
  return draw(`The balance in ${currency} over time, as stacked lots`, areas);
}

export function resultChart({ samples }: History, base: string): Html {
  const lines = {
    gains: samples.map(({ gain }) => toFloat(gain)),
    losses: samples.map(({ loss }) => toFloat(-loss)),
    net: samples.map(({ gain, loss }) => toFloat(gain - loss)),
  };
  const { x, y, draw } = frame(samples, Object.values(lines).flat());
  const marks = Object.entries(lines).map(([name, values]) => {
    const steps = `M${x(0)} ${y(0)}${values.map((value, at) => `V${y(value)}H${x(at + 1)}`).join('')}`;
    return html`${name !== 'net' && html`<path class="area ${name}" d="${steps}V${y(0)}Z" />`}<path
        class="line ${name}"
        d="${steps}"
      />`;
  });
  return draw(`Cumulative gains, losses and their net in ${base}`, marks);
}
