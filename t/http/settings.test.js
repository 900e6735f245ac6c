import assert from 'node:assert/strict';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readSettingsFile } from '#lib/http/settings-file.js';
import { checkSettings, defaultSettings } from '#lib/http/settings.js';

describe('settings', () => {
  let folder;
  before(async () => (folder = await mkdtemp(join(tmpdir(), 'trefoil-test-'))));
  after(() => rm(folder, { recursive: true }));
  const read = async (content) => {
    await writeFile(join(folder, 'settings.json'), content);
    return readSettingsFile(join(folder, 'settings.json'));
  };

  it('are safe by default', () => {
    const { host, writes_enabled, cors, outbound, timeout, endpoint } = checkSettings(defaultSettings());
    assert.deepEqual(
      [host, writes_enabled, cors, outbound.hosts, timeout, endpoint],
      ['127.0.0.1', false, undefined, [], 60, {}],
    );
  });

  it('name the key that is unknown or wrong', () => {
    for (const [input, message] of [
      [{ prot: 1 }, /no setting "prot"/],
      [{ outbound: { host: [] } }, /no setting "outbound.host". The nearest is "outbound.hosts"/],
      [{ timout: 1 }, /nearest is "timeout"/],
      [{ baseURI: 1 }, /nearest is "base_uri"/],
      [{ writes: true }, /nearest is "writes_enabled"/],
      [{ store: { storetype: 'Memory', sources: [{ file: 'a', grahp: 1 }] } }, /nearest is "store.sources.0.graph"/],
      [{ colour: 1 }, /no setting "colour"\.$/],
      [{ port: '80' }, /"port" is wrong: expected number/],
      [{ query_memory: 'lots' }, /"query_memory" must be .* "512M"/],
      [{ outbound: { hosts: ['http://a.example/'] } }, /"outbound.hosts.0" must be like example.org/],
      [{ disabled_rules: ['nonsense'] }, /"disabled_rules.0"/],
      [{ store: { storetype: 'DBI', dsn: 'x' } }, /"store.storetype" must be Memory.*trefoil load/],
      [{ class: 'My::Class' }, /"class" names a Perl class/],
      [{ cors: { credentials: true } }, /"cors" must list its origins/],
      [{ cors: { origins: 'https://a.example/' } }, /"cors.origins.0" must be .* no slash at the end/],
      [{ cors: { origins: ['https://a.example:8443', 'a.example'] } }, /"cors.origins.1" must be/],
      [{ cors: { origins: 'https://*.example' } }, /"cors.origins.0" must be/],
      [{ cors: { headers: 'a\nb' } }, /"cors.headers.0" must be the name/],
      [{ cors: true }, /"cors" must be a section, such as \{\}/],
      [{ endpoint: false }, /"endpoint" must be a section.*leave it out/],
      [{ hosts: [] }, /no setting "hosts". Write "outbound": \{ "hosts"/],
      [{ 'pages.views': 'x' }, /Write "pages": \{ "views"/],
      [{ files: {} }, /"files.base_dir" is missing/],
      [{ cache_size: 192 }, /"cache_size" must be at least "1M"/],
      [{ namespaces: { 'ex:': 'urn:x' } }, /"namespaces.ex:" must be a prefix/],
      [{ void: { titles: ['Planets'] } }, /"void.titles.0" must be as in "titles": \[\[/],
      [[], /must be a JSON object/],
    ]) {
      assert.throws(() => checkSettings(input), { code: 'INVALID_SETTING', message });
    }
  });

  it('come from a file in any Unicode encoding, with paths relative to it and missing parts off', async () => {
    const text =
      '\ufeff{ "store": { "storetype": "Memory", "sources": [{ "file": "é.ttl" }] },\r\n "query_memory": "2G" }';
    for (const encoding of ['utf8', 'utf16le']) {
      const { store, query_memory, endpoint } = await read(Buffer.from(text, encoding));
      assert.deepEqual([store.sources[0].file, query_memory, endpoint], [join(folder, 'é.ttl'), 2 ** 31, undefined]);
    }
  });

  it('report bad JSON without quoting it', async () => {
    await assert.rejects(read('{\n "port": 1,\n}'), /is not JSON. Line 3/);
    await assert.rejects(
      read('{ "write_token": hush }'),
      ({ message }) => /is not JSON/.test(message) && !/hush/.test(message),
    );
  });
});
