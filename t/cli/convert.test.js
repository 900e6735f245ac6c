import assert from 'node:assert/strict';
import { trefoil } from '../support/command.js';

describe('trefoil convert', () => {
  const convert = (input, ...args) => trefoil(['convert', '-', ...args], { input });

  it("writes another format with the input's prefixes", async () => {
    const { status, stdout } = await convert(
      '{"@context": {"e": "a:/"}, "@id": "s", "e:p": 1}',
      '--format',
      'ttl',
      '--base',
      'a:/',
    );
    assert.deepEqual([status, stdout], [0, '@prefix e: <a:/> .\n\ne:s e:p 1 .\n']);
  });

  it('drops the names of graphs only if it is told to', async () => {
    const quads = '<a:s> <a:p> "1" <a:g> .\n<a:s> <a:p> "2" .\n';
    const refused = await convert(quads, '--format', 'turtle');
    assert.equal(refused.status, 1);
    assert.match(refused.stderr, /Turtle cannot express the named graphs.*--merge-graphs/);
    const { stdout } = await convert(quads, '--format', 'ntriples', '--merge-graphs');
    assert.equal(stdout, '<a:s> <a:p> "1" .\n<a:s> <a:p> "2" .\n');
  });

  it('fails with the place of a fault', async () => {
    const { status, stderr } = await convert('\n<a:s> <a:p> 1 .', '--format', 'turtle', '--from', 'ntriples');
    assert.equal(status, 1);
    assert.match(stderr, /^trefoil: standard input, line 2, column 13: [^\n]*\n$/);
  });

  it('takes a format that cannot be written as wrong usage', async () => {
    const { status, stderr } = await convert('', '--format', 'rdfa');
    assert.equal(status, 2);
    assert.match(stderr, /read but not written/);
  });
});
