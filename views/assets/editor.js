// Turns the plain query form into the editor, and sends its requests.
import { drawPlan } from './editor-plan.js';
import { createQueryBox, markMistake } from './editor-query.js';
import { createResults, element } from './editor-results.js';

const ACCEPT = 'application/sparql-results+json, text/turtle;q=0.9';
const DOWNLOAD_KEPT_MS = 60_000;

const byId = (id) => document.getElementById(id);
const form = byId('editor');
const store = JSON.parse(form.dataset.store);
const sharedQuery = () => new URLSearchParams(location.hash.slice(1)).get('query');
const box = createQueryBox(byId('query'), store, sharedQuery() ?? store.examples[0].query, () => void run());
const showResults = createResults(byId('results'), store);
let running;

function show(id) {
  for (const panel of ['problem', 'plan', 'results']) byId(panel).hidden = panel !== id;
}

function say(text) {
  byId('status').textContent = text;
}

function putQueryInAddress() {
  history.replaceState(null, '', `#${new URLSearchParams({ query: box.getValue() })}`);
}

function showProblem({ detail, line, column }) {
  say('');
  show('problem');
  byId('problem').textContent = detail;
  if (line) markMistake(box, line, column);
}

/** A new request cancels the one before it. Updates are sent only when the reader runs them. */
async function send(parameters, accept, use) {
  running?.abort();
  const { signal } = (running = new AbortController());
  putQueryInAddress();
  say('Running…');
  const start = performance.now();
  try {
    const body = new URLSearchParams(parameters);
    const response = await fetch(form.action, { method: 'POST', headers: { accept }, body, signal });
    const content = await response.blob();
    const ms = Math.round(performance.now() - start).toLocaleString('en');
    if (response.ok) say(`${await use(content)} in ${ms} ms`);
    else if (content.type.includes('problem+json')) showProblem(JSON.parse(await content.text()));
    else showProblem({ detail: `The server answered ${response.status} ${response.statusText}.` });
  } catch (error) {
    if (!signal.aborted) showProblem({ detail: `The answer did not arrive whole: ${error.message}` });
  }
}

function run() {
  if (box.getQueryMode() === 'update') {
    return send({ update: box.getValue() }, 'application/json', async (content) => {
      const { inserted, deleted } = JSON.parse(await content.text());
      // What the page says of the graphs may no longer hold.
      byId('graphs')?.remove();
      show(undefined);
      return `Inserted ${inserted.toLocaleString('en')} and deleted ${deleted.toLocaleString('en')}`;
    });
  }
  return send({ query: box.getValue() }, ACCEPT, async (content) => {
    const text = await content.text();
    show('results');
    return showResults(text, content.type);
  });
}

function explain() {
  return send({ query: box.getValue(), explain: 'analyze' }, 'application/json', async (content) => {
    drawPlan(byId('plan'), JSON.parse(await content.text()).plan);
    show('plan');
    return 'Planned and run';
  });
}

function download() {
  if (box.getQueryType() !== 'SELECT') return say('Only the rows of a SELECT fit in a spreadsheet.');
  return send({ query: box.getValue(), format: 'csv-spreadsheet' }, 'text/csv', (content) => {
    const href = URL.createObjectURL(content);
    element('a', { href, download: 'results.csv' }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_KEPT_MS);
    return 'Downloaded';
  });
}

async function share() {
  putQueryInAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    say('The link is copied.');
  } catch {
    say('The link is in the address bar.');
  }
}

/** A link from someone else may run a query, but never an update. */
function runShared() {
  if (sharedQuery() === null) return;
  box.setValue(sharedQuery());
  if (box.getQueryMode() !== 'update') void run();
}

for (const control of form.querySelectorAll('.scripted')) control.hidden = false;
for (const plain of [form.elements.query, byId('format')]) plain.remove();
form.addEventListener('submit', (event) => {
  event.preventDefault();
  void run();
});
byId('explain').addEventListener('click', explain);
byId('download').addEventListener('click', download);
byId('share').addEventListener('click', share);
byId('examples').addEventListener('change', ({ target }) => {
  if (target.value !== '') box.setValue(store.examples[target.value].query);
});
window.addEventListener('hashchange', runShared);
runShared();
