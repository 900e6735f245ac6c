// Fills the templates in views/, or those of the same name in the folder that the settings give.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Eta } from 'eta';

export const VIEWS = fileURLToPath(new URL('../../../../views', import.meta.url));

const engines = new Map<string | undefined, Eta>();

/** A carriage return is escaped too, since a parser of HTML would turn it into a line feed. */
export function escapeHtml(value: unknown): string {
  return String(value ?? '').replace(/[&<>"'\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function createEngine(ownViews: string | undefined): Eta {
  const engine = new Eta({ views: VIEWS, cache: true, escapeFunction: escapeHtml });
  const paths = new Map<string, string>();
  engine.resolvePath = (name) => {
    let path = paths.get(name);
    if (path === undefined) {
      const file = `${basename(name, '.eta')}.eta`;
      path = ownViews && existsSync(join(ownViews, file)) ? join(ownViews, file) : join(VIEWS, file);
      paths.set(name, path);
    }
    return path;
  };
  return engine;
}

export function renderView(ownViews: string | undefined, name: string, data: object): string {
  let engine = engines.get(ownViews);
  if (!engine) engines.set(ownViews, (engine = createEngine(ownViews)));
  return engine.render(name, data);
}
