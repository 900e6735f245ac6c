// What it takes to time one kernel against its twin.

export interface Run {
  /** The timed work. It can be repeated, and returns a count or a sum. */
  work(): number;
  /** What the last call of `work` wrote, given what it returned. */
  output?(result: number): Uint8Array | Int32Array;
}

export interface Trial {
  name: string;
  /** What one call handles, and how many of them. */
  unit: string;
  units: number;
  prepare(portable: boolean): Run;
}

/** The same whole numbers below a limit for the same seed. */
export function randomIntegers(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}
