// What a run of workloads measures. This is also the shape of its JSON output.
import type { LoadFigures } from '../systems/system.js';

export interface Times {
  /** Milliseconds for the run whose constants are new to the server. */
  first: number;
  /** The median of the runs after it. */
  repeated: number;
}

/** A query has times or a problem, never both. */
export interface QueryFigures {
  workload: string;
  group: string;
  name: string;
  times?: Times;
  problem?: string;
}

export interface SystemFigures {
  system: string;
  /** Set when the figures were read from the output of another run. */
  earlier?: boolean;
  load: LoadFigures;
  /** The server's peak resident memory. */
  peakBytes?: number;
  queries: QueryFigures[];
}

export interface DatasetFigures {
  name: string;
  systems: SystemFigures[];
}
