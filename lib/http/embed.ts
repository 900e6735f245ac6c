// The app for a database that a program has opened itself.
import type { Express } from 'express';
import { partsOfTrefoil, type Trefoil } from '../engine/trefoil.js';
import { TrefoilError } from '../rdf/errors.js';
import { buildApp } from './app.js';
import { createLog } from './log.js';
import { checkSettings, defaultSettings, type SettingsInput } from './settings.js';

/** These are about opening a database and listening, which the program does. */
const ONLY_FOR_SERVE = [
  'db',
  'store',
  'keep_versions',
  'host',
  'port',
  'workers',
  'max_queue',
  'cache_size',
  'warm_up',
];

export function embeddedApp(db: Trefoil, input: SettingsInput): Express {
  const { database, settings: own } = partsOfTrefoil(db);
  if (typeof input !== 'object' || input === null)
    throw new TrefoilError('INVALID_SETTING', 'The settings must be an object.');
  const misplaced = ONLY_FOR_SERVE.find((key) => key in input);
  if (misplaced)
    throw new TrefoilError('INVALID_SETTING', `"${misplaced}" is only for "trefoil serve", not for createApp.`);
  const inherited = { union_default_graph: own.unionDefaultGraph, query_memory: own.memoryLimit, log_level: 'error' };
  const settings = checkSettings({ ...defaultSettings(), ...inherited, ...input });
  return buildApp(database, settings, createLog(settings.log_level)).app;
}
