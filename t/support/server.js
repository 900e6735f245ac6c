// A real server on loopback, in this process, on a temporary database.
import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Database } from '#lib/engine/database.js';
import { UPDATE } from '#lib/engine/tasks/names.js';
import { buildApp } from '#lib/http/app.js';
import { createLog } from '#lib/http/log.js';
import { listen } from '#lib/http/server.js';
import { checkSettings } from '#lib/http/settings.js';

export const PREFIX = 'PREFIX : <http://example.org/> ';

const numbers = (count) => Array.from({ length: count }, (_, i) => i).join(' ');
const product = (names, count) => [...names].map((name) => `VALUES ?${name} { ${numbers(count)} }`).join(' ');

/** Computes for hours, and yields nothing meanwhile. */
export const ENDLESS_PATTERN = `${product('abcdef', 100)} FILTER (?a + ?b + ?c + ?d + ?e + ?f < RAND() - 1)`;
export const ENDLESS = `SELECT * { ${ENDLESS_PATTERN} }`;
/** Yields rows for hours. */
export const FLOOD = `SELECT * { ${product('abcdef', 100)} }`;
/** Never reaches a checkpoint. */
export const RUNAWAY_PATTERN = `VALUES ?x { "${'a'.repeat(60)}!" } FILTER REGEX(?x, "^(a+)+\\\\1$")`;
export const rowsQuery = (count) => `${FLOOD} LIMIT ${count}`;

export async function until(condition) {
  while (!(await condition())) await sleep(10);
}

/** Resolves when the headers are there. Unlike fetch, it sends any header as given and decodes nothing. */
export async function open(url, { body, ...options } = {}) {
  const request = httpRequest(url, { agent: false, method: body === undefined ? 'GET' : 'POST', ...options });
  request.on('error', () => {}).end(body);
  return (await once(request, 'response'))[0];
}

export async function send(url, options) {
  const response = await open(url, options);
  const bytes = await buffer(response);
  const text = bytes.toString();
  const json =
    /json/.test(response.headers['content-type']) && text[0] !== '\x1f' && text ? JSON.parse(text) : undefined;
  return { status: response.statusCode, headers: response.headers, bytes, text, json };
}

let shared;

/** One database for all the tests that need nothing special of it, since its threads take a while to start. */
export async function sharedDatabase(data = '') {
  const database = await (shared ??= Database.open({ workers: 3 }));
  await database.write(UPDATE, { text: `${PREFIX} DROP ALL; INSERT DATA { ${data} }` }, { settings: {} });
  return database;
}

export async function startServer(database, settings = {}, log = createLog('silent'), patience = {}) {
  const { url, close } = await listen(
    buildApp(database, checkSettings({ endpoint: {}, ...settings }), log).app,
    '127.0.0.1',
    0,
    undefined,
    patience,
  );
  const address = (text, parameters) => `${url}sparql?${new URLSearchParams({ query: PREFIX + text, ...parameters })}`;
  return {
    url,
    address,
    close: () => close(0),
    send: (path, options) => send(url + path, options),
    query: (text, parameters, options) => send(address(text, parameters), options),
    ask: async (pattern) => (await send(address(`ASK { ${pattern} }`))).json.boolean,
    update: (text, headers, search = '') =>
      send(`${url}sparql${search}`, {
        body: PREFIX + text,
        headers: { 'content-type': 'application/sparql-update', ...headers },
      }),
  };
}

/** Runs a server with these settings for as long as `use` takes. */
export async function withServer(database, settings, use) {
  const server = await startServer(database, settings);
  try {
    return await use(server);
  } finally {
    await server.close();
  }
}

/** The same for a stand-in for another server. */
export async function withMock(handler, use) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  try {
    return await use({ host, url: `http://${host}/` });
  } finally {
    server.close().closeAllConnections();
  }
}
