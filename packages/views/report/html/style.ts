/** The page's style sheet. `footer` runs at the foot of every printed page. */
export function styleSheet(footer: string): string {
  const quoted = footer.replace(
    /[^\w ]/gu,
    (character) => `\\${(character.codePointAt(0) ?? 0).toString(16)} `,
  );
  return `
@page {
  size: landscape;
  margin: 13mm 14mm 16mm;
  @bottom-left { content: "${quoted}"; ${MARGIN_TEXT} }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); ${MARGIN_TEXT} }
}${RULES}`;
}

const SANS = '"Helvetica Neue", Arial, "Liberation Sans", sans-serif';
const MARGIN_TEXT = `font: 7.5pt ${SANS}; color: #5b6675;`;

const RULES = `
:root { --ink: #17212e; --soft: #5b6675; --rule: #d9dee5; --wash: #f4f6f9; --navy: #1d3a5f; --red: #a4261d; --amber: #835400; --green: #1c6b45; }
* { box-sizing: border-box; }
html { font: 14px/1.4 ${SANS}; color: var(--ink); background: #eceff3; print-color-adjust: exact; }
body { max-width: 88rem; margin: 2rem auto; padding: 3rem 3.5rem; background: #fff; box-shadow: 0 1px 4px #0002; }
h1, h2 { font-family: Georgia, "Liberation Serif", serif; font-weight: 400; color: var(--navy); }
h1 { margin: 0; font-size: 2.2rem; line-height: 1.15; }
h2 { margin: 2rem 0 .5rem; font-size: 1.4rem; }
h2 { break-after: avoid; }
h2 small { display: inline; margin-left: .6rem; font: .93rem ${SANS}; }
p { margin: .5rem 0; }
a { color: var(--navy); text-decoration-color: var(--rule); text-underline-offset: .2em; }
small { display: block; font-size: .86rem; font-weight: 400; color: var(--soft); }
p, dd, h2, .text, .source { overflow-wrap: anywhere; }

header { display: flex; justify-content: space-between; align-items: start; gap: 2rem; padding-bottom: .7rem; border-bottom: 2px solid var(--navy); }
header p { color: var(--soft); }
.stamp { padding: .3rem 1rem; border: 2px solid; font-weight: 700; letter-spacing: .14em; text-transform: uppercase; }
.proof, .open { color: var(--amber); }
.final, .closed { color: var(--green); }
.outcome { margin: 1rem 0; font-size: 1.08rem; }
dl { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: .7rem 0; margin: 1rem 0; }
dl div { padding: 0 1rem; }
dt, th, .signatures span { font-size: .8rem; font-weight: 600; color: var(--soft); }
dd { margin: 0; }
.totals { padding: .9rem 0; background: var(--wash); }
.totals div:first-child dd { font-weight: 700; }
.totals dd { font-size: 1.55rem; font-variant-numeric: tabular-nums; }
.soft { color: var(--soft); }
.alert { color: var(--red); }
.firm { margin: 0 0 .2rem; font-weight: 700; color: var(--navy); }
.warning { padding: .4rem .7rem; border-left: 3px solid var(--amber); background: #fdf6e7; }
.question { margin: .8rem 0; padding-left: .7rem; border-left: 3px solid var(--rule); break-inside: avoid; }
.question table { width: auto; margin: .5rem 0; }
svg { display: block; width: 100%; font-size: 10px; break-inside: avoid; }
svg text { fill: var(--soft); }
svg line { stroke: var(--rule); }
.gain { fill: var(--green); }
.loss { fill: var(--red); }
.net { fill: none; stroke: var(--ink); stroke-width: 1.5; }
summary { margin-top: 2.4rem; padding: .6rem; background: var(--wash); cursor: pointer; }

table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .5rem; text-align: left; vertical-align: baseline; }
th { border-bottom: 1px solid var(--ink); }
td { border-top: 1px solid var(--rule); }
tr { break-inside: avoid; }
.text { min-width: 7rem; }
.fixed, .figure { white-space: nowrap; }
.figure { text-align: right; }
th.fixed { width: 1%; }
.figure small { white-space: normal; }
th.figure { width: 10%; }
td.source { font-size: .86rem; color: var(--soft); }
.under { break-before: avoid; }
.under td { padding-top: 0; border-top: 0; }
.lot td { color: var(--soft); }
.lot .fixed, .lot .text { padding-left: 1.3rem; }
.total { break-before: avoid; }
.total td { font-weight: 700; border-top: 1px solid var(--ink); border-bottom: 3px double var(--ink); }
.foot { padding: .3rem .5rem; text-align: right; break-before: avoid; }
.signatures { display: grid; grid-template-columns: 3fr 3fr 2fr; gap: 1rem 1.5rem; }
.signatures b { display: flex; align-items: end; min-height: 2.6rem; overflow-wrap: anywhere; }
.signatures span { display: block; padding-top: .2rem; border-top: 1px solid var(--ink); }
footer { break-inside: avoid; }

@media screen and (max-width: 60rem) {
  body { margin: 0; padding: 1.2rem; }
  dl { grid-template-columns: repeat(2, minmax(0, 1fr)); }
  section, .question { overflow-x: auto; }
}
@media print {
  h2 { margin-top: 1.6rem; }
  details[open] { break-before: page; }
  details[open] summary { display: none; }
  html { font-size: 8.25pt; background: none; }
  body { max-width: none; margin: 0; padding: 0; box-shadow: none; }
  a { color: inherit; text-decoration: none; }
}
`;
