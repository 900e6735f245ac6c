// Commits several writes together, so that they share one sync, without letting one that fails harm the others.
import type { Store } from '../../store/store.js';
import type { Transaction } from '../../store/transaction.js';
import { failureOf } from '../threads.js';
import type { Outcome } from './protocol.js';

export interface Member {
  readonly position: number;
  run(tx: Transaction): Promise<unknown>;
  cancelled?(): boolean;
}

/** The result is as if each member had had a transaction of its own, in order. Outcomes are reported once durable. */
export async function commitGroup(
  store: Store,
  members: Member[],
  report: (outcomes: Outcome[]) => void,
): Promise<void> {
  while (members.length > 0) {
    let outcomes: Outcome[] = [];
    try {
      await store.transact(
        async (tx) => {
          outcomes = [];
          for (const member of members) outcomes.push({ position: member.position, result: await member.run(tx) });
        },
        () => members.some((member) => member.cancelled?.()),
      );
      return report(outcomes);
    } catch (error) {
      const failure = failureOf(error);
      const failed = outcomes.length;
      // The commit itself failed.
      if (failed === members.length) return report(members.map(({ position }) => ({ position, failure })));
      if (failed === 0 || members[failed].cancelled?.()) {
        report([{ position: members[failed].position, failure }]);
        members = members.toSpliced(failed, 1);
      } else {
        // The failure may be due to the members before it, whose commit can still fail, so it gets a run of its own.
        await commitGroup(store, members.slice(0, failed), report);
        members = members.slice(failed);
      }
    }
  }
}
