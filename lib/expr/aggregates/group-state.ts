// Arrays with an element for each group, which grow as groups appear and are charged to the query.
import type { MemoryMeter } from '../../store/query-terms.js';
import { doublesOf } from '../vector/buffers.js';

export const NO_DOUBLES: Float64Array = new Float64Array(0);

/** The array itself if it has room, or else a longer copy with zeros at the end. */
export function forGroups<State extends Int32Array | Float64Array>(
  state: State,
  groupCount: number,
  memory: MemoryMeter,
): State {
  if (groupCount <= state.length) return state;
  const length = Math.max(groupCount, 2 * state.length);
  memory.charge((length - state.length) * state.BYTES_PER_ELEMENT);
  const grown = state instanceof Int32Array ? memory.ids(length) : doublesOf(length, memory);
  if (state.length > 0) grown.set(state);
  return grown as State;
}

/** What V8 spends on a parsed value that a group keeps, about. */
export const BYTES_PER_VALUE = 96;
/** Finishing a group can make up a term, which takes a microsecond or two. */
export const GROUPS_PER_CHECKPOINT = 1024;
