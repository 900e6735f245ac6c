// Averages and ratios of query times. A ratio covers only the queries that both systems answered rightly.
import { geometricMean } from '../statistics.js';
import type { QueryFigures, Times } from './figures.js';

export const RUNS = ['first', 'repeated'] as const;

export function combine(all: Times[], average: (values: number[]) => number): Times | undefined {
  if (all.length === 0) return undefined;
  return { first: average(all.map((times) => times.first)), repeated: average(all.map((times) => times.repeated)) };
}

/** The geometric mean over the groups, of the geometric mean within each. */
export function meanTimes(queries: QueryFigures[]): Times | undefined {
  const groups = new Map<string, Times[]>();
  for (const { group, times } of queries) if (times) groups.set(group, [...(groups.get(group) ?? []), times]);
  const means = [...groups.values()].flatMap((group) => combine(group, geometricMean) ?? []);
  return combine(means, geometricMean);
}

/** For each query of one workload, how many times as fast our system was, in place of its times. */
export function speedUps(ours: QueryFigures[], theirs: QueryFigures[]): QueryFigures[] {
  return ours.flatMap((query) => {
    const other = theirs.find(({ name }) => name === query.name)?.times;
    if (!query.times || !other) return [];
    const times = { first: other.first / query.times.first, repeated: other.repeated / query.times.repeated };
    return [{ ...query, times }];
  });
}

/** The speed-up over whichever peer was faster on these queries, taken apart for first and repeated runs. */
export function speedUpOverFaster(ours: QueryFigures[], peers: QueryFigures[][]): Times | undefined {
  const ratios = peers.flatMap((theirs) => meanTimes(speedUps(ours, theirs)) ?? []);
  return combine(ratios, (values) => Math.min(...values));
}
