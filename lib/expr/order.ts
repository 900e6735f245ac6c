// ORDER BY's total order on ids.
export { compareIds } from './order/compare.js';
export { Cutoff } from './order/cutoff.js';
export { rankIds } from './order/rank.js';
