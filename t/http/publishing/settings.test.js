import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Child } from '#bench/processes.js';
import { checkSettings } from '#lib/http/settings.js';
import { COMMAND, trefoil } from '../../support/command.js';
import { folderOf } from '../../support/site.js';

describe('the publishing settings', () => {
  const folder = folderOf({ 'data.ttl': '<a> <p> "1" .', 'lost.json': '{ "files": { "base_dir": "nowhere" } }' });

  it('start a server from a file written for RDF::LinkedData', async () => {
    const file = join(folder, 'rdf_linkeddata.json');
    const settings = {
      base_uri: 'http://localhost:3000/',
      store: {
        storetype: 'Memory',
        sources: [{ file: join(folder, 'data.ttl'), syntax: 'turtle', base_uri: 'http://localhost:3000/' }],
      },
      endpoint: { html: { resource_links: true } },
      expires: 'A86400',
      cors: { origins: '*' },
      void: { pagetitle: 'My things' },
      fragments: { fragments_path: '/fragments' },
    };
    writeFileSync(file, JSON.stringify(settings));
    const server = new Child(process.execPath, [COMMAND, 'serve', '--config', file, '--port', '0']);
    try {
      const [, url] = await server.printed(/(http:\/\/127\.0\.0\.1:\d+)\D/);
      const response = await fetch(`${url}/a`, { headers: { accept: 'application/n-triples' } });
      assert.match(await response.text(), /^<http:\/\/localhost:3000\/a> <http:\/\/localhost:3000\/p> "1" \.$/m);
      assert.equal(response.headers.get('cache-control'), 'max-age=86400');
      assert.match(await (await fetch(url, { headers: { accept: 'text/html' } })).text(), /<title>My things</);
      for (const path of ['/fragments', '/sparql?query=ASK{}']) assert.equal((await fetch(url + path)).status, 200);
    } finally {
      await server.stop();
    }
  });

  it('name the key that is wrong, and what to write', () => {
    const mistakes = [
      [{ expires: 'tomorrow' }, /"expires" must be like "A86400"/],
      [{ fragments: { fragments_path: '/sparql' } }, /"fragments.fragments_path" is a path that the server uses/],
      [{ files: { base_dir: '.', path_map: 'sub { $_ }' } }, /"files.path_map" cannot be code/],
      [{ void: { titles: [['A', 'not a tag']] } }, /"void.titles.0.1" must be a language tag/],
    ];
    for (const [settings, message] of mistakes) assert.throws(() => checkSettings(settings), message);
  });

  it('stop the start if a folder is missing', async () => {
    const { status, stderr } = await trefoil(['serve', '--config', join(folder, 'lost.json'), '--port', '0']);
    assert.equal(status, 1);
    assert.match(stderr, /"files.base_dir" must name a folder/);
  });
});
