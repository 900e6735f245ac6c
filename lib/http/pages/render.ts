// Fills the templates in views/, or those of the same name in the folder that the settings give.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Eta } from 'eta';
import { escapeHtml } from '../../formats/html.js';

export const VIEWS = fileURLToPath(new URL('../../../../views', import.meta.url));

const engines = new Map<string | undefined, Eta>();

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
