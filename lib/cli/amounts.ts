// Whole numbers as messages write them.

/** As in 1,234,567. `toLocaleString` would first load a locale's data, which takes longer than a small query. */
export function amountOf(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function countOf(count: number, noun: string): string {
  return `${amountOf(count)} ${noun}${count === 1 ? '' : 's'}`;
}
