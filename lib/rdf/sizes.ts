// Amounts of memory or data as people write them: 512M, 1.5 GB, 64KiB.

const UNITS = 'KMGT';
const SIZE = /^(\d+(?:\.\d+)?)\s*(?:([KMGT])i?)?B?$/i;

/** The number of bytes, or undefined if the text is not a size. Each unit is 1,024 of the one before. */
export function bytesOfSize(text: string): number | undefined {
  const match = SIZE.exec(text.trim());
  if (!match) return undefined;
  const power = match[2] ? UNITS.indexOf(match[2].toUpperCase()) + 1 : 0;
  return Math.floor(Number(match[1]) * 1024 ** power);
}

export function describeSize(bytes: number): string {
  const power = Math.min(UNITS.length, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  return power === 0 ? `${bytes} bytes` : `${Number((bytes / 1024 ** power).toFixed(1))} ${UNITS[power - 1]}B`;
}
