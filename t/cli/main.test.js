import assert from 'node:assert/strict';
import { parseIri, parseSize, wholeNumber } from '#lib/cli/options.js';
import { trefoil } from '../support/command.js';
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
