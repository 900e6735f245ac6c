// What every route of one app shares.
import type { Logger } from 'pino';
import type { Database } from '../engine/database.js';
import type { TaskSettings } from '../engine/threads.js';
import type { Access } from './access.js';
import type { Settings } from './settings.js';

export interface AppContext {
  readonly database: Database;
  readonly settings: Settings;
  /** The part of the settings that queries and updates need. */
  readonly taskSettings: TaskSettings;
  readonly access: Access;
  readonly log: Logger;
}
