// The kernels for leaves and sorted rows. Their contracts are in ../../page-kernels.ts.
export { packLeaf } from './pack';
export { subtractRows, unionRows, uniqueRows } from './rows';
export { probeLeaf, searchLeaf } from './search';
export { intersectSorted, selectRange } from './select';
export { sortRows } from './sort';
export { countDistinct, unpackColumn, unpackRows, valueAt } from './unpack';
