// ORDER BY's total order on ids.
export { Contenders } from './order/contenders.js';
export { Cutoff } from './order/cutoff.js';
export { rankIds } from './order/rank.js';
