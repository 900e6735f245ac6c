// ORDER BY's total order on ids.
export { compareIds, selectNotAfter } from './order/compare.js';
export { rankIds } from './order/rank.js';
