// ORDER BY's total order on ids.
export { Cutoff } from './order/cutoff.js';
export { rankIds } from './order/rank.js';
