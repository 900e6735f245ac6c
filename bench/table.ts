// Figures as text: aligned tables, and numbers with as many digits as a measurement deserves.

const UNKNOWN = '-';

export function figure(value: number | undefined): string {
  if (value === undefined || !Number.isFinite(value)) return UNKNOWN;
  return value >= 99.95 ? Math.round(value).toLocaleString('en') : value.toPrecision(value >= 0.1 ? 3 : 2);
}

export function megabytes(bytes: number | undefined): string {
  return figure(bytes === undefined ? undefined : bytes / 1e6);
}

/** The first column is aligned left, and the others right. */
export function table(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const align = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(align).join('   ').trimEnd()).join('\n');
}

/** Says what the benchmark is doing, apart from its results. */
export function progress(message: string): void {
  console.error(message);
}
