// The twins of the kernels that filter and intersect columns of ids.
import type { SelectionKernels } from '../page-kernels.js';

export function portableSelection(words: Int32Array): SelectionKernels {
  return {
    selectRange(values, count, from, to, firstIndex, out) {
      let found = 0;
      for (let i = 0; i < count; i++) {
        const id = words[(values >> 2) + i];
        if (id >= from && id < to) words[(out >> 2) + found++] = firstIndex + i;
      }
      return found;
    },

    intersectSorted(a, aEnd, b, bEnd, out) {
      let found = 0;
      while (a < aEnd && b < bEnd) {
        const left = words[a >> 2];
        const right = words[b >> 2];
        if (left === right) words[(out >> 2) + found++] = left;
        if (left <= right) a += 4;
        if (right <= left) b += 4;
      }
      return found;
    },
  };
}
