// What makes a database a node of a cluster: it follows the versions that others commit, and shares heavy queries.
import type { MapResult, MapTask } from '../../exec/map-task.js';
import { joinCluster, type Membership } from '../../store/cluster/link/join.js';
import { Link } from '../../store/cluster/link/link.js';
import type { ClusterAddress } from '../../store/pages/page-store.js';
import type { Pool } from '../pool/pool.js';
import type { Run } from '../pool/worker.js';
import { taskName } from '../threads.js';
import { Offers } from './offers.js';
import { ANSWER_WITHIN_MS, type Offer, offersTopic, type ToOwner } from './protocol.js';
import type { runOffer } from './remote-map.js';

const RUN_OFFER = taskName<typeof runOffer>(new URL('remote-map.js', import.meta.url), 'runOffer');
const ASK_IF_WANTED_MS = 250;

export class ClusterNode {
  readonly address: ClusterAddress;
  /** How many parts of other nodes' queries it has run. */
  sharedParts = 0;
  readonly #membership: Membership;
  readonly #link: Link;

  private constructor(membership: Membership, link: Link) {
    this.address = membership.address;
    this.#membership = membership;
    this.#link = link;
  }

  static async join(url: string, create: boolean): Promise<ClusterNode> {
    const membership = await joinCluster(url, { create });
    return new ClusterNode(membership, await Link.to(membership.address));
  }

  /** Starts to serve the pool. */
  async attach(pool: Pool): Promise<void> {
    const link = this.#link;
    let onMessage: ((value: unknown, question?: number) => void) | undefined = undefined;
    link.onEvent = (event) =>
      event.type === 'advance'
        ? pool.versions.advance(event.roots, event.oldestKept)
        : onMessage?.(event.value, event.question);
    const { id, release } = await link.call('becomeNode');
    const offers = new Offers(link, offersTopic(release), `node.${id}`);
    onMessage = (value, question) => {
      if (question === undefined) void this.#help(pool, value as Offer, id);
      else link.tell('answer', question, offers.answer(value as ToOwner));
    };
    pool.share = (run: Run, task: MapTask, local: Promise<MapResult[]>) => offers.share(run, task, local);
    await Promise.all([link.call('listen', offersTopic(release), false), link.call('listen', `node.${id}`, true)]);
  }

  /** Brings the versions up to this one, or to the latest that there is. */
  reach(version: number): Promise<void> {
    return this.#link.call('reach', version);
  }

  /** Throws if the node is out of touch. */
  checkHealth(): Promise<void> {
    return this.#link.call('health');
  }

  /** How many pages came from the cluster, and how many of those were not read ahead. */
  pageCounts(): Promise<{ fetched: number; demanded: number }> {
    return this.#link.call('counts');
  }

  /** Names its address in the list of nodes. */
  announce(url: string): void {
    this.#link.tell('describe', { url });
  }

  /** Comes after all threads have closed the database. */
  leave(): Promise<void> {
    this.#link.close();
    return this.#membership.leave();
  }

  async #help(pool: Pool, offer: Offer, helper: string): Promise<void> {
    const link = this.#link;
    const { owner, step, root, memoryLimit } = offer;
    let wanted = true;
    const watch = setInterval(() => {
      const answer = link.call('ask', owner, { type: 'wanted', step, helper } satisfies ToOwner, ANSWER_WITHIN_MS);
      void answer.catch(() => false).then((still) => (wanted &&= still === true));
    }, ASK_IF_WANTED_MS);
    const results = await pool.lend({
      task: RUN_OFFER,
      args: { offer, helper, address: this.address },
      options: { settings: { memoryLimit }, root },
      wanted: () => wanted,
    });
    clearInterval(watch);
    if (!wanted) return;
    link.tell('send', owner, { type: 'rows', step, helper, results } satisfies ToOwner);
    this.sharedParts += results.flatMap(({ parts }) => parts).length;
    link.tell('describe', { sharedParts: this.sharedParts });
  }
}
