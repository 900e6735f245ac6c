// The averages that the benchmark reports. Each is NaN for no values.

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The smallest value that at least this fraction of the values do not exceed. */
export function percentile(values: number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(values.length * fraction) - 1)] ?? NaN;
}

export function median(values: number[]): number {
  return percentile(values, 0.5);
}
