// The example site in a real browser: npx mocha t/http/pages/browser.js. It needs Chromium, which CHROMIUM names if it
// is not Debian's.
import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { chromium } from 'playwright-core';
import { projectPath } from '#bench/folders.js';
import { runTrefoil } from '#bench/systems/trefoil.js';
import { folderOf } from '../../support/site.js';

const ODD = '<a:odd> <a:1> "=1+1 {{x}} <img src=x>" ; <a:2> <javascript:void(0)> ; <a:3> <<( <a:s> <a:p> 1 )>> .';
const PATHS = ['/', '/saturn/page', '/vocabulary/page', '/-/search?q=a', '/fragments', '/sparql'];

describe('the site in a browser', () => {
  let server, url, browser, page, problems;

  async function open(path, options) {
    page = await browser.newPage(options);
    page.setDefaultTimeout(15_000);
    page.on(
      'console',
      (message) => message.type() === 'error' && problems.push(`${message.text()} ${message.location().url}`),
    );
    page.on('pageerror', (error) => problems.push(error.message));
    page.on(
      'request',
      (request) =>
        /^(?:data|blob):/.test(request.url()) || request.url().startsWith(url) || problems.push(request.url()),
    );
    await page.goto(url + path);
  }
  const link = (name) => page.getByRole('link', { name, exact: true }).first();
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const heading = () => page.locator('h1').innerText();
  const queryText = () =>
    page
      .locator('.CodeMirror')
      .first()
      .evaluate((box) => box.CodeMirror.getValue());
  const shared = (query) => `/sparql#${new URLSearchParams({ query })}`;

  before(async () => {
    const [data, settings] = ['solar-system.ttl', 'settings.json'].map((name) => projectPath(`examples/${name}`));
    server = runTrefoil(['serve', data, folderOf({ 'odd.ttl': ODD }), '--config', settings, '--port', '0', '--writes']);
    [, url] = await server.printed(/(http:\/\/127\.0\.0\.1:\d+)\D/);
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  });
  beforeEach(() => (problems = []));
  afterEach(async () => {
    await page.context().close();
    assert.deepEqual(problems, []);
  });
  after(() => Promise.all([browser?.close(), server.stop()]));

  it('goes from the home page to a class, a resource, the editor, its results and its plan', async () => {
    await open('/');
    await page.locator('.bars a', { hasText: 'Moon' }).click();
    await link('Titan').click();
    await page.waitForURL('**/titan/page');
    assert.equal(await heading(), 'Titan');
    await link('SPARQL').click();
    await page.locator('#explain').waitFor();
    await press('Run');
    await page.getByText(/^8 rows in/).waitFor();
    await press('Show the plan');
    const cells = page.locator('#plan li .step').first().locator('> span');
    await cells.first().waitFor();
    assert.match((await cells.allInnerTexts()).slice(1, 3).join(' '), /^\d+ 8$/);
    assert.ok((await page.locator('#plan li li').count()) > 2);
    await page.getByLabel('Example queries').selectOption({ label: 'Moons that are larger than a planet' });
    await press('Run');
    await link(':ganymede').click();
    await page.waitForURL('**/describe/page*');
    assert.equal(await heading(), 'Ganymede');
  });

  it("follows a resource's 303 to a page in the reader's language", async () => {
    await open('/earth', { locale: 'de' });
    assert.deepEqual([page.url(), await heading()], [`${url}/earth/page`, 'Erde']);
  });

  it('runs a shared query, and shows and downloads its text as text', async () => {
    const query = 'SELECT ?x { <a:odd> ?p ?x } ORDER BY ?p';
    await open(shared(query));
    await page.getByText(/^3 rows in/).waitFor();
    assert.deepEqual(await page.locator('.cell').allInnerTexts(), [
      '=1+1 {{x}} <img src=x>',
      'javascript:void(0)',
      '<<( a:s a:p 1 xsd:integer )>>',
    ]);
    assert.equal(await page.locator('.cell a:not([href^="/describe/page?"])').count(), 0);
    const [download] = await Promise.all([page.waitForEvent('download'), press('Download for spreadsheets')]);
    assert.match(await text((await download.createReadStream()).setEncoding('utf8')), /^\ufeffx\r\n"?'=1\+1/);
    assert.equal(page.url(), url + shared(query));
  });

  it('keeps every column of the results in sight', async () => {
    await open(shared(`SELECT * { VALUES (?a ?b ?c ?d) { (${`<a:${'x'.repeat(70)}> `.repeat(4)}) } }`));
    await page.getByText(/^1 row in/).waitFor();
    const { x, width } = await page.locator('.cell').last().boundingBox();
    assert.ok(x + width < page.viewportSize().width);
  });

  it('runs a shared update only when the reader does', async () => {
    const holds = async () => (await (await fetch(`${url}/sparql?query=ASK{<a:s>?p?o}&format=json`)).json()).boolean;
    await open(shared('INSERT DATA { <a:s> <a:p> 1 }'));
    assert.deepEqual([await page.locator('#status').innerText(), await holds()], ['', false]);
    await press('Run');
    await page.getByText(/^Inserted 1 and deleted 0 in/).waitFor();
    assert.equal(await holds(), true);
  });

  it('marks an error at its place', async () => {
    await open(shared('SELECT * {\n  ?s nowhere:p ?o\n}'));
    assert.match(await page.locator('#problem:visible').innerText(), /nowhere/);
    assert.equal((await page.locator('.mistake').allInnerTexts()).join(''), 'nowhere:p');
    assert.equal(await page.locator('.CodeMirror-hint').count(), 0);
    assert.match(problems.pop(), /status of 400/);
  });

  it("completes the store's prefixes, properties and classes", async () => {
    await open('/sparql');
    await page.locator('.CodeMirror').first().click();
    await page.keyboard.press('ControlOrMeta+A');
    for (const [typed, hint] of [
      ['SELECT * { ?s sol:orb', 'sol:orbits'],
      [' ?o ; a sol:Ice', 'sol:IceGiant'],
    ]) {
      await page.keyboard.type(typed, { delay: 20 });
      await page.locator('.CodeMirror-hint', { hasText: hint }).click();
      // The box takes the focus back a moment after the click.
      await page.locator('.CodeMirror textarea:focus').waitFor({ state: 'attached' });
    }
    await page.keyboard.type(' }');
    const prefix = 'PREFIX sol: <https://solar-system.example/vocabulary#>';
    assert.equal(await queryText(), `${prefix}\nSELECT * { ?s sol:orbits ?o ; a sol:IceGiant }`);
    await page.keyboard.press('Control+Enter');
    await page.getByText(/^2 rows in/).waitFor();
  });

  it('can be used by keyboard', async () => {
    await open('/sparql');
    const stops = [];
    while (stops.length < 12 && !stops.includes('Run')) {
      await page.keyboard.press('Tab');
      stops.push(await page.locator(':focus').evaluate((element) => element.ariaLabel ?? element.textContent));
    }
    assert.deepEqual([stops[0], ...stops.slice(-2)], ['Skip to the content', 'Query', 'Run']);
  });

  it('searches and queries without JavaScript', async () => {
    await open('/', { javaScriptEnabled: false });
    await page.getByLabel('Search by label').fill('encelade');
    await press('Search');
    await link('Enceladus').waitFor();
    await link('SPARQL').click();
    const [response] = await Promise.all([page.waitForResponse('**/sparql?*'), press('Run')]);
    assert.equal((await (await fetch(response.url())).json()).results.bindings.length, 8);
    assert.equal(response.status(), 200);
  });

  it('fits a phone, and is dark when asked', async () => {
    await open('/', { viewport: { width: 340, height: 700 }, colorScheme: 'dark' });
    for (const path of PATHS) {
      await page.goto(url + path);
      assert.equal(await page.locator('html').evaluate((html) => html.scrollWidth), 340, path);
      assert.equal(await page.evaluate('getComputedStyle(document.body).backgroundColor'), 'rgb(17, 23, 22)', path);
    }
  });
});
