// The settings of a server, with their defaults. docs/settings.md explains each.
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { DEFAULT_MEMORY_LIMIT } from '../engine/answer.js';
import { DEFAULT_CACHE_BYTES, DEFAULT_WORKERS } from '../engine/database.js';
import type { TaskSettings } from '../engine/threads.js';
import { RULE_NAMES } from '../plan/rules/names.js';
import { TrefoilError } from '../rdf/errors.js';
import { isValidIri } from '../rdf/iri.js';
import { bytesOfSize } from '../rdf/sizes.js';
import { nearestKey, sectionWith } from './nearest-key.js';
import { editorShape, publishingShape } from './publishing/settings.js';
import { A_SECTION, absoluteIri, flag, formatName, path } from './setting-types.js';

const MB = 1 << 20;
const A_SIZE = 'must be a number of bytes, or a size such as "512M"';

const size = z.union([z.number(), z.string().transform(bytesOfSize)], A_SIZE).pipe(z.int(A_SIZE).positive(A_SIZE));
const seconds = z.number().min(0).max(2_000_000);
const requestSize = size.pipe(z.number().max(256 * MB, 'must be at most 256M'));
const oneOrMore = (item: z.ZodString): z.ZodType<string[], string | string[]> =>
  z
    .union([z.string().transform((text) => [text]), z.array(z.string())], 'must be text, or a list of texts')
    .pipe(z.array(item));
const names = oneOrMore(z.string().regex(/^[\w*., -]*$/, 'must be the name of a method or a header'));
/** It is compared with what a browser sends, so another spelling would never match. */
const origin = z
  .string()
  .refine(
    (text) =>
      /^(?:\*|null|(?!http)[a-z-]+:\/\/[\w.:-]+)$/.test(text) ||
      (URL.parse(text)?.origin === text && !text.includes('*')),
    'must be "*", or an origin such as https://app.example, in lower case and with no slash at the end',
  );
const token = z.string().regex(/^[!-~]+$/, 'must be letters, digits and ASCII signs, without spaces');

const source = z
  .strictObject({
    file: path.optional(),
    url: z.url({ protocol: /^https?$/ }).optional(),
    syntax: formatName.optional(),
    base_uri: absoluteIri.optional(),
    graph: absoluteIri.optional(),
  })
  .refine(({ file, url }) => (file === undefined) !== (url === undefined), 'must have either a file or a url');

const store = z.strictObject({
  storetype: z.literal(
    'Memory',
    'must be Memory. To keep data on disk, put it in a database with "trefoil load" and name that with "db"',
  ),
  sources: z.array(source).default([]),
});

const cors = z
  .strictObject(
    {
      origins: oneOrMore(origin).default(['*']),
      methods: names.optional(),
      headers: names.optional(),
      expose_headers: names.default(['ETag', 'Link', 'Location', 'Retry-After', 'Trefoil-Version']),
      max_age: z.int().min(0).optional(),
      credentials: flag.default(false),
    },
    A_SECTION,
  )
  .refine(
    (section) => !(section.credentials && section.origins.includes('*')),
    'must list its origins to allow credentials',
  );

const outbound = z.strictObject({
  hosts: z
    .array(
      z
        .string()
        .regex(
          /^(?:\*|(?:\*\.)?(?:\[[^\]]+\]|[^:/*\s]+)(?::\d+)?)$/,
          'must be like example.org, example.org:8890 or *.example.org',
        ),
    )
    .default([]),
  timeout: seconds.positive().default(30),
  max_reply_size: size.default(64 * MB),
  contexts: z.record(absoluteIri, path).optional(),
});

export const schema = z.strictObject({
  db: path.optional(),
  keep_versions: z.int().min(0).optional(),
  store: store.optional(),
  host: z.string().min(1).default('127.0.0.1'),
  port: z.int().min(0).max(65535).default(3000),
  base_uri: absoluteIri.optional(),
  public_url: z
    .string()
    .refine(
      (text) => /^https?:\/\/[^/?#@]+[^?#]*$/.test(text) && isValidIri(text) && URL.canParse(text),
      'must be like https://example.org/data/',
    )
    .transform((text) => new URL(text).href.replace(/\/?$/, '/'))
    .optional(),
  trust_proxy: flag.default(false),
  endpoint: z.strictObject(editorShape, A_SECTION).optional(),
  cors: cors.optional(),
  writes_enabled: flag.default(false),
  write_token: token.optional(),
  read_token: token.optional(),
  outbound: outbound.prefault({}),
  union_default_graph: flag.default(false),
  disabled_rules: z.array(z.enum(RULE_NAMES)).default([]),
  timeout: seconds.default(60),
  query_memory: size.default(DEFAULT_MEMORY_LIMIT),
  max_query_size: requestSize.default(2 * MB),
  max_update_size: requestSize.default(64 * MB),
  max_queue: z.int().min(0).default(256),
  workers: z.int().min(1).max(256).default(DEFAULT_WORKERS),
  warm_up: flag.default(true),
  cache_size: size
    .pipe(z.number().min(MB, 'must be at least "1M". A bare number counts bytes'))
    .default(DEFAULT_CACHE_BYTES),
  log_level: z.enum(['info', 'warn', 'error', 'silent']).default('info'),
  class: z.never('names a Perl class. Remove it; to extend the server, mount createApp in an express app').optional(),
  ...publishingShape,
});

export type Settings = z.output<typeof schema>;
export type SettingsInput = z.input<typeof schema>;

/** What applies when there is no settings file. */
export function defaultSettings(): SettingsInput {
  return JSON.parse(readFileSync(new URL('../../../config/default.json', import.meta.url), 'utf8')) as SettingsInput;
}

function describe(issue: z.core.$ZodIssue): string {
  const nameOf = (...more: string[]): string => `"${[...issue.path, ...more].join('.')}"`;
  if (issue.code === 'unrecognized_keys') {
    const meant = nearestKey(schema, issue.path, issue.keys[0]);
    const section = issue.path.length === 0 ? sectionWith(schema, issue.keys[0]) : undefined;
    let advice = meant === undefined ? '' : `. The nearest is ${nameOf(meant)}`;
    if (section) advice = `. Write "${section.name}": { "${section.key}": … }`;
    return `there is no setting ${issue.keys.map((key) => nameOf(key)).join(' or ')}${advice}`;
  }
  if (issue.path.length === 0) return 'the settings must be a JSON object';
  if (issue.code === 'invalid_key') return describe({ ...issue.issues[0], path: issue.path });
  if (issue.message.endsWith('received undefined')) return `${nameOf()} is missing`;
  const complaint = issue.message.replace(/^[A-Z][\w ]*: /, '');
  return `${nameOf()} ${complaint === issue.message && /^[a-z]/.test(complaint) ? '' : 'is wrong: '}${complaint}`;
}

/** Throws INVALID_SETTING with the key. `origin` says where the settings came from. */
export function checkSettings(input: unknown, origin = 'The settings'): Settings {
  const { data, error } = schema.safeParse(input);
  if (data) return data;
  throw new TrefoilError('INVALID_SETTING', `${origin}: ${describe(error.issues[0])}.`);
}

export function taskSettingsOf(settings: Settings): TaskSettings {
  const { hosts, timeout, max_reply_size: maxBytes, contexts } = settings.outbound;
  return {
    unionDefaultGraph: settings.union_default_graph,
    memoryLimit: settings.query_memory,
    disabledRules: settings.disabled_rules,
    outbound: { hosts, timeoutMs: timeout * 1000, maxBytes },
    contexts,
  };
}
