import { Money, abs } from '../../../domain/money/index.js';
import type { Chart } from '../document.js';
import { type Html, html } from '../markup.js';
import { amount } from './table.js';

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [1000, 170, 90, 8, 22];
const MOST_LABELS = 12;

/** Gains above the line, losses below it, and the running net across them. Only the drawing uses floats. */
export function chartHtml({ title, bars }: Chart): Html {
  let net = 0n;
  const nets = bars.map(({ gain, loss }) => (net += gain.amount - loss.amount));
  const values = [0n, ...nets, ...bars.flatMap(({ gain, loss }) => [gain.amount, -loss.amount])];
  const [low, high] = [values.reduce((a, b) => (a < b ? a : b)), values.reduce((a, b) => (a > b ? a : b))];
  const scale = (HEIGHT - TOP - BOTTOM) / Number(high - low || 1n);
  const step = (WIDTH - LEFT) / bars.length;
  const y = (value: bigint) => (TOP + Number(high - value) * scale).toFixed(1);
  const x = (index: number, within = 0.5) => (LEFT + (index + within) * step).toFixed(1);
  const bar = (look: string, index: number, top: bigint, size: Money, label: string) =>
    size.amount > 0n &&
    html`<rect
      class="${look}"
      x="${x(index, 0.2)}"
      y="${y(top)}"
      width="${(0.6 * step).toFixed(1)}"
      height="${(Number(size.amount) * scale).toFixed(1)}"
      ><title>${label}: ${look} ${amount(size)}</title></rect
    >`;
  // A limit too near to zero would be printed over it.
  const marks = [0n, ...[low, high].filter((value) => Number(abs(value)) * scale > 12)].map(
    (value) =>
      html`<line x1="${LEFT}" x2="${WIDTH}" y1="${y(value)}" y2="${y(value)}" /><text
          x="${LEFT - 6}"
          y="${y(value)}"
          dy="3"
          text-anchor="end"
          >${amount(new Money(value, bars[0]?.gain.places ?? 0))}</text
        >`,
  );
  const columns = bars.map(({ label, gain, loss }, index) => [
    bar('gain', index, gain.amount, gain, label),
    bar('loss', index, 0n, loss, label),
    index % Math.ceil(bars.length / MOST_LABELS) === 0 &&
      html`<text x="${x(index)}" y="${HEIGHT - 5}" text-anchor="middle">${label}</text>`,
  ]);
  const line = [`${LEFT},${y(0n)}`, ...nets.map((value, index) => `${x(index)},${y(value)}`)].join(' ');
  return html`<h2>${title} <small>gains above the line, losses below it, and the running net</small></h2>
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">
      ${marks}${columns}
      <polyline class="net" points="${line}" />
    </svg>`;
}
