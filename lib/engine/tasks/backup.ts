// What a query worker does for a backup.
import { backupChunks } from '../../store/operations/backup.js';
import type { StoredSnapshot } from '../../store/reader.js';
import type { Root } from '../../store/root.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { QueryOptions } from '../answer.js';
import type { Output } from '../pool/protocol.js';

/** The job must read the version of `root`. */
export async function writeBackup(
  snapshot: Snapshot,
  { root }: { readonly root: Root },
  _options: QueryOptions,
  output: Output,
): Promise<void> {
  for (const chunk of backupChunks((snapshot as StoredSnapshot).reader, root)) await output.write(chunk);
}
