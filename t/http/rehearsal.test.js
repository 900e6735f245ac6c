import assert from 'node:assert/strict';
import { pino } from 'pino';
import { Database } from '#lib/engine/database.js';
import { UPDATE } from '#lib/engine/tasks/names.js';
import { buildApp } from '#lib/http/app.js';
import { rehearse } from '#lib/http/rehearsal.js';
import { listen } from '#lib/http/server.js';
import { checkSettings, defaultSettings, taskSettingsOf } from '#lib/http/settings.js';

describe('a rehearsal', () => {
  it('gets answers on a closed site, and leaves nothing in the log or the metrics', async () => {
    const token = 'a-long-secret-for-reading';
    const settings = checkSettings({ ...defaultSettings(), read_token: token });
    const database = await Database.open({ workers: 1 });
    const lines = [];
    const log = pino({}, { write: (line) => lines.push(line) });
    const { app, journal } = buildApp(database, settings, log);
    const statuses = [];
    let server;
    try {
      const text = 'INSERT DATA { <urn:a> <urn:b> 1, 2 }';
      await database.write(UPDATE, { text }, { settings: taskSettingsOf(settings) });
      server = await listen(app, '127.0.0.1', 0, (unopened) => {
        const enough = new AbortController();
        unopened.on('request', (_request, response) =>
          response.on('finish', () => statuses.push(response.statusCode) === 20 && enough.abort()),
        );
        return journal.unrecorded(() => rehearse(unopened, { quads: 2, token }, enough.signal));
      });
      assert.deepEqual(new Set(statuses), new Set([200]));
      journal.flush();
      assert.deepEqual(lines, []);
      assert.doesNotMatch(await journal.metrics.registry.metrics(), /route="query"/);

      await fetch(`${server.url}sparql?query=ASK{}`).then((reply) => reply.text());
      await server.close(0);
      server = undefined;
      journal.flush();
      assert.deepEqual(
        lines.map((line) => JSON.parse(line).status),
        [401],
      );
    } finally {
      await server?.close(0);
      await database.close();
    }
  });
});
