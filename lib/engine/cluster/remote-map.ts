// What an idle worker does to help with another node's query.
import type { MapResult } from '../../exec/map-task.js';
import { Link } from '../../store/cluster/link/link.js';
import type { ClusterAddress } from '../../store/pages/page-store.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { QueryOptions } from '../answer.js';
import { runParts } from '../parallel.js';
import { ANSWER_WITHIN_MS, type Offer, type ToOwner } from './protocol.js';

/** A worker serves one database. */
let linking: Promise<Link> | undefined;

export async function runOffer(
  snapshot: Snapshot,
  { offer, helper, address }: { offer: Offer; helper: string; address: ClusterAddress },
  options: QueryOptions,
): Promise<MapResult> {
  const link = await (linking ??= Link.to(address));
  const claim: ToOwner = { type: 'claim', step: offer.step, helper };
  const parts: number[] = [];
  function next(): number | undefined {
    const part = link.callNow('ask', offer.owner, claim, ANSWER_WITHIN_MS) as number | undefined;
    if (part !== undefined) parts.push(part);
    return part;
  }
  return { parts, ...(await runParts(snapshot, offer, next, options)) };
}
