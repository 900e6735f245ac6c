// The folder tree of the `files` setting: which folder a path names, and what is in it. Nothing outside the tree is
// ever read, through `..` or through a symbolic link.
import type { Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import type { FilesSettings } from '../publishing/settings.js';

/** A name does not start with a dot, which rules out hidden folders as well as `..`. */
const NAME = /^[\w:@-][\w:.@-]*$/;

export interface Folder {
  files: { name: string; path: string }[];
  folders: string[];
  modified: number;
}

async function inspect(root: string, path: string): Promise<Stats | undefined> {
  try {
    const real = await realpath(path);
    return real === root || real.startsWith(join(root, sep)) ? await stat(real) : undefined;
  } catch {
    return undefined;
  }
}

/** Replaces the longest start of the path that path_map has. */
function mapPath(path: string, map: Record<string, string>): string {
  const starts = Object.keys(map).filter((start) => path.startsWith(start));
  const start = starts.sort((a, b) => b.length - a.length).at(0);
  return start === undefined ? path : map[start] + path.slice(start.length);
}

/** The path is decoded, and '' for the top of the tree. */
export async function openFolder(settings: FilesSettings, path: string): Promise<Folder | undefined> {
  if (path !== '' && !path.split('/').every((name) => NAME.test(name))) return undefined;
  const root = await realpath(settings.base_dir);
  const place = join(root, mapPath(path, settings.path_map));
  const stats = await inspect(root, place);
  if (!stats?.isDirectory()) return undefined;
  const folder: Folder = { files: [], folders: [], modified: stats.mtimeMs };
  const types = settings.file_types.map((type) => `.${type.replace(/^\./, '').toLowerCase()}`);
  for (const name of (await readdir(place)).sort()) {
    const entry = name.startsWith('.') ? undefined : await inspect(root, join(place, name));
    if (entry?.isDirectory() && NAME.test(name)) folder.folders.push(name);
    if (!entry?.isFile() || !types.includes(extname(name).toLowerCase())) continue;
    folder.files.push({ name, path: join(place, name) });
    folder.modified = Math.max(folder.modified, entry.mtimeMs);
  }
  return folder;
}
