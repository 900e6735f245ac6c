import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openLevelPageStore } from '#lib/store/pages/level.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { describePageStore } from './page-store-suite.js';

describePageStore('in memory', () => {
  const pages = new MemoryPageStore();
  return { open: async () => pages };
});

describePageStore('in LevelDB', () => {
  const folder = mkdtempSync(join(tmpdir(), 'trefoil-pages-'));
  return {
    open: () => openLevelPageStore(folder, { create: true }),
    remove: () => rmSync(folder, { recursive: true }),
  };
});
