import { expect, test } from 'vitest';
import { html } from './markup.js';

test('values stay text, in elements and in attributes', () => {
  const text = `<i>"a" & 'b'\u202e`;
  const safe = '&lt;i&gt;&quot;a&quot; &amp; &#39;b&#39;\uFFFD';
  expect(String(html`<p title="${text}">${text}</p>`)).toBe(`<p title="${safe}">${safe}</p>`);
});

test('markup nests once, through arrays and generators, and blanks leave nothing', () => {
  function* items() {
    yield html`<b>${'&'}</b>`;
    yield ['<', 0, null, false, undefined];
  }
  expect(String(html`<p>${[items(), html`<br />`]}</p>`)).toBe('<p><b>&amp;</b>&lt;0<br /></p>');
});
