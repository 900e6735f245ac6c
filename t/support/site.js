// A published site for tests, on loopback, and the ways in which they read it.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import express from 'express';
import { Database } from '#lib/engine/database.js';
import { taskName } from '#lib/engine/threads.js';
import { formatByMediaType } from '#lib/formats/registry.js';
import { buildApp } from '#lib/http/app.js';
import { createLog } from '#lib/http/log.js';
import { checkSettings } from '#lib/http/settings.js';
import { parseQuads } from './answers.js';

export const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8';

const INSERT = taskName(new URL('store.js', import.meta.url), 'insertQuads');

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true })));

class Site {
  async open(trig, settings, prefix) {
    this.database = await Database.open({ workers: 1 });
    await this.add(trig);
    const checked = checkSettings({ base_uri: 'http://example.org/', ...settings });
    const app = express().use(prefix || '/', buildApp(this.database, checked, createLog('silent')).app);
    this.server = app.listen(0, '127.0.0.1');
    await once(this.server, 'listening');
    this.prefix = prefix;
    this.url = `http://127.0.0.1:${this.server.address().port}${prefix}`;
  }

  async close() {
    this.server?.close().closeAllConnections();
    await this.database.close();
  }

  add(trig) {
    return this.database.write(INSERT, parseQuads(trig), { settings: {} });
  }

  /** Sends the path exactly as it is, and only the headers that have a value. */
  async get(path, given = {}, method = 'GET') {
    const headers = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    const [response] = await once(request(this.url, { path: this.prefix + path, method, headers }).end(), 'response');
    const type = response.headers['content-type']?.split(';')[0];
    return { status: response.statusCode, headers: response.headers, type, body: await text(response) };
  }

  /** The status and the target, which is a path if it is on the site. */
  async redirect(path, accept) {
    const { status, headers } = await this.get(path, { accept });
    return [status, headers.location?.replace(this.url, '')];
  }

  async quads(path, accept) {
    const { status, type, body } = await this.get(path, { accept });
    assert.equal(status, 200, `${path}: ${body}`);
    const quads = [];
    for await (const batch of formatByMediaType(type).parse([Buffer.from(body)], { baseIRI: this.url + path })) {
      quads.push(...batch);
    }
    return quads;
  }
}

/** Serves TriG during the suite that calls this, under a path if one is given. */
export function useSite(trig, settings = {}, prefix = '') {
  const site = new Site();
  before(() => site.open(trig, settings, prefix));
  after(() => site.close());
  return site;
}

/** A temporary folder with these files, which is removed when the process ends. */
export function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), 'trefoil-site-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The objects of a subject and a predicate's IRI, sorted. */
export function valuesOf(quads, subject, predicate) {
  const matching = quads.filter((quad) => quad.subject === subject && quad.predicate === `<${predicate}`);
  return matching.map(({ object }) => object).sort();
}

export function unescapeHtml(value) {
  return value?.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
}

export function linksOf(html) {
  return [...html.matchAll(/<a ([^>]*)>(.*?)<\/a>/gs)].map(([, attributes, content]) => ({
    href: unescapeHtml(/href="([^"]*)"/.exec(attributes)[1]),
    title: unescapeHtml(/title="([^"]*)"/.exec(attributes)?.[1]),
    text: unescapeHtml(content.replace(/<[^>]*>/g, ' ').trim()),
  }));
}
