// What the package exports. Everything here must keep working in every later release.
import type { Express } from 'express';
import type { Trefoil } from './engine/trefoil.js';
import type { SettingsInput } from './http/settings.js';

export type { Explanation } from './engine/explain.js';
export type { RequestOptions } from './engine/library/arguments.js';
export type { LoadOptions, Model } from './engine/library/model.js';
export type { InferOptions, InferResult } from './engine/library/infer.js';
export type { OpenOptions } from './engine/library/open-options.js';
export type { Plan } from './engine/library/plans.js';
export type { RdfJson } from './engine/library/rdf-json.js';
export { Solutions } from './engine/library/solutions.js';
export type { QuadStream } from './engine/library/streams.js';
export { Trefoil, type Version } from './engine/trefoil.js';
export type { SettingsInput as Settings } from './http/settings.js';
export { type ErrorCode, TrefoilError } from './rdf/errors.js';

/** The server's routes, to mount in an express app or to listen on. `settings` change the default ones, key by key. */
export async function createApp(db: Trefoil, settings: SettingsInput = {}): Promise<Express> {
  return (await import('./http/embed.js')).embeddedApp(db, settings);
}
