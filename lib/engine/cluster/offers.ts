// Offers the map steps of this node's heavy queries to the other nodes. It only gathers what they deliver in time:
// the query's own worker runs every part that is claimed and not delivered, so none is lost and none counts twice.
import { setTimeout as sleep } from 'node:timers/promises';
import { claimFrom, isOver, type MapResult, type MapTask, NEXT_PART, PARTS } from '../../exec/map-task.js';
import type { Link } from '../../store/cluster/link/link.js';
import type { Run } from '../pool/worker.js';
import type { Offer, ToOwner } from './protocol.js';

/** A step that is half done after this long is over before another node could have started on it. */
const OFFER_AFTER_MS = 30;
const CHECK_MS = 5;
/** For the way there and back. */
const LEAST_PATIENCE_MS = 30;

interface Step {
  readonly task: MapTask;
  /** The parts that each helper has claimed and not delivered. */
  readonly claimed: Map<string, number[]>;
  readonly results: MapResult[];
  wake?(): void;
}

export class Offers {
  readonly #link: Link;
  readonly #topic: string;
  readonly #owner: string;
  readonly #steps = new Map<number, Step>();
  #lastStep = 0;

  constructor(link: Link, topic: string, owner: string) {
    this.#link = link;
    this.#topic = topic;
    this.#owner = owner;
  }

  /** Gives the results of the `local` helpers and of other nodes. */
  async share(run: Run, task: MapTask, local: Promise<MapResult[]>): Promise<MapResult[]> {
    const started = performance.now();
    const delay = sleep(OFFER_AFTER_MS);
    await Promise.race([delay, local.then(() => (isOver(task) ? undefined : delay))]);
    const memoryLimit = run.job?.options.settings.memoryLimit;
    if (!run.job || isOver(task) || Atomics.load(task.progress, NEXT_PART) > PARTS / 2) return local;

    const number = ++this.#lastStep;
    const step: Step = { task, claimed: new Map(), results: [] };
    const offer: Offer = {
      owner: this.#owner,
      step: number,
      plan: task.plan,
      now: task.now,
      root: run.root,
      memoryLimit,
    };
    const pause = (): Promise<void> => new Promise((resolve) => setTimeout((step.wake = resolve), CHECK_MS));
    this.#steps.set(number, step);
    this.#link.tell('send', this.#topic, offer);
    while (!run.stopped && !isOver(task)) await pause();
    const ended = performance.now();
    while (!run.stopped && performance.now() - ended < patienceOf(step, ended - started)) await pause();
    this.#steps.delete(number);
    return [...(await local), ...step.results];
  }

  answer(message: ToOwner): number | boolean | undefined {
    const step = this.#steps.get(message.step);
    if (!step) return undefined;
    const claimed = step.claimed.get(message.helper) ?? [];
    switch (message.type) {
      case 'wanted':
        return true;
      case 'claim':
        step.claimed.set(message.helper, claimed);
        return claimFrom(step.task, claimed)();
      case 'rows':
        for (const result of message.results) {
          if (result.parts.length > 0 && result.parts.every((part) => claimed.includes(part)))
            step.results.push(result);
        }
        step.claimed.delete(message.helper);
        step.wake?.();
        return undefined;
    }
  }
}

/** About as long as it would take to run the missing parts here, so that a node that hangs costs at most that again. */
function patienceOf({ claimed, results }: Step, elapsedMs: number): number {
  const missing = [...claimed.values()].flat().length;
  const doneHere = PARTS - missing - results.flatMap(({ parts }) => parts).length;
  return missing === 0 ? 0 : LEAST_PATIENCE_MS + (elapsedMs * missing) / Math.max(1, doneHere);
}
