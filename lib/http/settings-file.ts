// Reads a settings file. Paths in it are relative to the file.
import { dirname, resolve } from 'node:path';
import { readTextFile } from '../formats/input/text-file.js';
import { messageOf, TrefoilError } from '../rdf/errors.js';
import { isClusterUrl } from '../store/cluster/location.js';
import { checkSettings, type Settings } from './settings.js';

/** The parser's own message may quote the text, and so a token. */
function describeSyntaxError(error: unknown, text: string): string {
  const position = /at position (\d+)/.exec(messageOf(error))?.[1];
  if (position === undefined) return 'Look for a comma before ] or }, a comment, or text without double quotes.';
  const line = text.slice(0, Number(position)).split('\n').length;
  return `Line ${line}: ${messageOf(error).replace(/ (?:in|after) JSON at position.*/s, '')}.`;
}

function resolvePaths(settings: Settings, folder: string): void {
  const fix = <Key extends string>(section: Partial<Record<Key, string>> | undefined, key: Key): void => {
    if (section?.[key] !== undefined) section[key] = resolve(folder, section[key]);
  };
  if (!isClusterUrl(settings.db ?? '')) fix(settings, 'db');
  for (const source of settings.store?.sources ?? []) fix(source, 'file');
  for (const url of Object.keys(settings.outbound.contexts ?? {})) fix(settings.outbound.contexts, url);
  fix(settings.endpoint, 'examples');
  fix(settings.files, 'base_dir');
  fix(settings.pages, 'views');
  fix(settings.add_void, 'file');
  fix(settings.void?.add_void, 'file');
}

export async function readSettingsFile(path: string): Promise<Settings> {
  const text = await readTextFile(path);
  let input: unknown;
  try {
    input = JSON.parse(text);
  } catch (error) {
    throw new TrefoilError('INVALID_SETTING', `${path} is not JSON. ${describeSyntaxError(error, text)}`, {
      file: path,
    });
  }
  const settings = checkSettings(input, path);
  resolvePaths(settings, dirname(path));
  return settings;
}
