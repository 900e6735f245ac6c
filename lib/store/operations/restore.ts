// Puts the pages of a backup into a page store under their old ids, and checks them. Until the root is swapped they
// belong to no version, and go like any that a crash leaves.
import { TrefoilError } from '../../rdf/errors.js';
import { headOfLoneCommit } from '../head.js';
import { rootOfCommit } from '../history.js';
import { idOfIntactPage } from '../pages/format.js';
import type { PageStore } from '../pages/page-store.js';
import { StoreReader } from '../reader.js';
import { backupPages, damagedBackup } from './backup.js';
import { verify } from './verify.js';

const BATCH_BYTES = 4 << 20;

function writtenMeanwhile(): TrefoilError {
  return new TrefoilError('DATABASE_EXISTS', 'The database was written to while the backup was being restored.');
}

/** The page store must have no pages, and `head` for its root. The ids of those that get written are added to `sent`. */
export async function restore(
  pages: PageStore,
  head: string,
  chunks: AsyncIterable<Uint8Array>,
  sent: number[],
): Promise<void> {
  let commit: { id: number; page: Buffer } | undefined;
  let batch = new Map<number, Buffer>();
  let size = 0;
  for await (const page of backupPages(chunks)) {
    const id = idOfIntactPage(page);
    if (id === undefined) throw damagedBackup('a page fails its checksum');
    if (commit === undefined) {
      commit = { id, page };
      await pages.sharing?.startAfresh(head);
      if ((await pages.reserveIds(id)) !== 1 && pages.sharing) throw writtenMeanwhile();
      continue;
    }
    if (!(id > (sent.at(-1) ?? 0) && id < commit.id)) throw damagedBackup(`page ${id} is out of place`);
    sent.push(id);
    batch.set(id, page);
    size += page.length;
    if (size < BATCH_BYTES) continue;
    await pages.write(batch);
    batch = new Map();
    size = 0;
  }
  if (commit === undefined) throw damagedBackup('it has no pages');
  await pages.write(batch);

  const last = new Map([[commit.id, commit.page]]);
  const root = rootOfCommit({ read: (id) => last.get(id) }, commit.id);
  const verdict = verify(new StoreReader(pages), [root]);
  if (verdict.faults.length > 0) throw damagedBackup(verdict.faults.join('; '));
  if (verdict.pages !== sent.length) throw damagedBackup('it has pages that belong to nothing');
  if (root.version === 0) return;
  // After an error the swap may have taken place, so the pages are left for the next start to judge.
  sent.length = 0;
  if (
    !(await pages.swapRoot({ expected: head, root: headOfLoneCommit(root, commit.id), pages: last, deletions: [] }))
  ) {
    throw writtenMeanwhile();
  }
}
