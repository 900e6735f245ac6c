import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { amountOf } from '#lib/cli/amounts.js';
import { parseIri, parseSize, wholeNumber } from '#lib/cli/options.js';
import { COMMAND, trefoil } from '../support/command.js';
import { folderOf } from '../support/site.js';

describe('the command line', () => {
  it('prints its version', async () => {
    const { status, stdout } = await trefoil(['--version']);
    assert.equal(status, 0);
    assert.match(stdout, /^\d+\.\d+\.\d+\n$/);
  });

  it('answers wrong usage with two lines and status 2', async () => {
    assert.deepEqual(await trefoil(['--nonsense']), {
      status: 2,
      stdout: '',
      stderr: `trefoil: unknown option '--nonsense'\nRun "trefoil --help" for the usage.\n`,
    });
  });

  it('names the usual slips with files', async () => {
    const cwd = folderOf({ 'data/a.ttl': '<a:s> <a:p> 1 .', 'data/b.txt': '', 'ask.rq': 'ASK {}' });
    const [unset, unflagged, folder] = await Promise.all([
      trefoil(['load', 'data', '--db', ''], { cwd }),
      trefoil(['query', '--data', 'data', 'ask.rq'], { cwd }),
      trefoil(['query', '--data', 'data', '--file', 'ask.rq'], { cwd }),
    ]);
    assert.deepEqual([unset.status, unflagged.status, folder.status], [2, 2, 0]);
    assert.match(unset.stderr, /Give the name of a folder/);
    assert.match(unflagged.stderr, /write --file ask.rq/);
    assert.match(folder.stderr, /Left out data.b.txt/);
  });

  it('names the usual slips with databases and queries', async () => {
    const cwd = folderOf({ 'a.nq': '<a:s> <a:p> <a:o> <a:g> .' });
    const stderrOf = async (...args) => (await trefoil(args, { cwd })).stderr;
    assert.match(await stderrOf('update', 'CLEAR ALL', '--db', 'db'), /Made a new database at db/);
    const expectations = [
      [['update', 'CLEAR ALL', '--db', 'db'], /^trefoil: Inserted 0/],
      [['query', 'ASK {}', '--data', 'db'], /^trefoil: db is a database. Name it with --db db.\n$/],
      [['convert', 'db', '--format', 'nt'], /use trefoil dump --db db/],
      [['load', 'a.nq', '--db', 'http://example.org/'], /running server is named with --server/],
      [['query', '--db', 'db', 'ASK', '{}'], /Put the whole query in quotes.* after --data/],
      [['dump', 'db'], /database is named with --db/],
      [['query', 'ASK {}', '--db', 'db', '--disable-rule', 'sort'], /is invalid. There is no rule "sort"/],
      [['query', '--db', 'db', 'missing.rq'], /write --file missing.rq/],
      [['query', 'ASK { ?graph ?p ?o }', '--data', 'a.nq'], /default graph is empty.*--union-default-graph/],
      [['query', 'ASK { GRAPH ?g { ?s ?p ?o } }', '--data', 'a.nq'], /^$/],
    ];
    await Promise.all(expectations.map(async ([args, message]) => assert.match(await stderrOf(...args), message)));
  });

  it('takes a local JSON-LD context in an update and in synth, as their message says', async () => {
    const cwd = folderOf({
      'a.jsonld': '{"@context": "urn:example:context", "@id": "a:s", "name": "Ada"}',
      'context.jsonld': '{"@context": {"name": "a:name"}}',
    });
    const context = ['--context', 'urn:example:context=context.jsonld'];
    const [update, synth] = await Promise.all([
      trefoil(['update', 'LOAD <a.jsonld>', '--db', 'db', ...context], { cwd }),
      trefoil(['synth', 'a.jsonld', '--scale', '1', ...context], { cwd }),
    ]);
    assert.match(update.stderr, /Inserted 1 quad/);
    assert.match(synth.stdout, /<a:name> "/);
  });

  it('does not take a server that hangs up for one that was never reached', async () => {
    const server = createServer((socket) => socket.once('data', () => socket.end())).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { stderr } = await trefoil(['update', 'CLEAR ALL', '--server', `http://127.0.0.1:${server.address().port}`]);
    server.close();
    assert.match(stderr, /without an answer. A write may or may not have taken place/);
  });

  it('finds a port in use before it loads anything', async () => {
    const other = createServer().listen(0, '127.0.0.1');
    await once(other, 'listening');
    const cwd = folderOf({ 'a.ttl': '<a:s> <a:p> 1 .' });
    const { status, stderr } = await trefoil(['serve', 'a.ttl', '--port', `${other.address().port}`], { cwd });
    other.close();
    assert.equal(status, 1);
    assert.match(stderr, /^trefoil: Cannot listen .* another program has that port/);
  });

  it('says at the start why a server would find nothing', async () => {
    const cwd = folderOf({ 'a.nq': '<a:s> <a:p> <a:o> <a:g> .', 'bare.json': '{}' });
    async function logOf(...args) {
      const child = spawn(process.execPath, [COMMAND, 'serve', 'a.nq', '--port', '0', '--workers', '1', ...args], {
        cwd,
      });
      let log = '';
      child.stderr.on('data', (chunk) => (log += chunk).includes('Listening') && !child.killed && child.kill());
      await once(child, 'close');
      return log;
    }
    const [usual, bare] = await Promise.all([logOf(), logOf('--config', 'bare.json')]);
    assert.match(usual, /default graph is empty/);
    assert.match(bare, /sparql and .store are off/);
  });

  it('groups the digits of amounts', () => {
    assert.deepEqual([0, 999, 1000, 1234567].map(amountOf), ['0', '999', '1,000', '1,234,567']);
  });

  it('reads sizes, numbers and IRIs', () => {
    assert.deepEqual(['100', '2k', '512M', '1.5 GB', '1MiB'].map(parseSize), [
      100,
      2048,
      2 ** 29,
      3 * 2 ** 29,
      2 ** 20,
    ]);
    for (const text of ['', '0', '-1M', 'lots']) assert.throws(() => parseSize(text), /512M/);
    assert.equal(wholeNumber(0, 10)('7'), 7);
    for (const text of ['11', '1.5', '']) assert.throws(() => wholeNumber(0, 10)(text), /from 0 to 10/);
    assert.equal(parseIri('<urn:x>'), 'urn:x');
    for (const text of ['graph', 'http://a/b c']) assert.throws(() => parseIri(text), /absolute IRI/);
  });
});
