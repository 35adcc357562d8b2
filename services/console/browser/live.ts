// Keeps the parts of a page that are marked `data-live` up to date. Every page works without it.
const indicator = document.querySelector('#connection');
let shown = document.body.dataset.version;
let latest = shown;
let isRefreshing = false;
let changes: EventSource | undefined;

function tell(text: string): void {
  if (!(indicator instanceof HTMLElement) || indicator.textContent === text) return;
  indicator.textContent = text;
  indicator.dataset.state = text === 'Live' ? 'live' : 'lost';
}

function swap(fresh: Document): void {
  for (const region of document.querySelectorAll('[data-live]')) {
    const next = fresh.getElementById(region.id);
    if (!next || next.innerHTML === region.innerHTML) continue;
    const focused = region.contains(document.activeElement)
      ? document.activeElement?.getAttribute('href')
      : null;
    region.replaceChildren(...next.childNodes);
    [...region.querySelectorAll('a')]
      .find((link) => focused && link.getAttribute('href') === focused)
      ?.focus({ preventScroll: true });
  }
}

async function refresh(): Promise<void> {
  if (isRefreshing) return;
  isRefreshing = true;
  while (shown !== latest && changes) {
    const startedAt = performance.now();
    const response = await fetch(location.href).catch(() => undefined);
    const text = await response?.text().catch(() => undefined);
    if (response?.ok && text !== undefined) {
      const fresh = new DOMParser().parseFromString(text, 'text/html');
      // A page that said "not yet" has nothing to swap into.
      if (document.querySelector('[data-waiting]')) location.reload();
      else swap(fresh);
      shown = fresh.body.dataset.version;
    }
    tell(response?.ok ? 'Live' : 'Out of date');
    // A slow page asks less often, since the server may be valuing ledgers too.
    await new Promise((resolve) => setTimeout(resolve, Math.max(1000, 4 * (performance.now() - startedAt))));
  }
  isRefreshing = false;
}

/** A browser allows six connections to a server, so a tab out of sight gives up its own. */
function listen(): void {
  changes?.close();
  changes = document.hidden || shown === undefined ? undefined : new EventSource('/changes');
  changes?.addEventListener('error', () => tell('Not connected'));
  changes?.addEventListener('message', ({ data }) => {
    latest = String(data);
    if (latest === shown) tell('Live');
    void refresh();
  });
}

document.addEventListener('visibilitychange', listen);
listen();

document.addEventListener('submit', ({ submitter }) => {
  if (!(submitter instanceof HTMLButtonElement) || submitter.dataset.busy === undefined) return;
  const label = submitter.textContent;
  [submitter.textContent, submitter.disabled] = [submitter.dataset.busy, true];
  addEventListener('pageshow', () => ([submitter.textContent, submitter.disabled] = [label, false]), {
    once: true,
  });
});

document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || (event.target instanceof Element && event.target.matches('input, textarea')))
    return;
  event.preventDefault();
  document.querySelector<HTMLInputElement>('#search')?.focus();
});
