// Finds the setting that a mistyped key was probably meant to be.
import { z } from 'zod';

const MOST_EDITS = 2;
const LEAST_SHARED_START = 4;

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++)
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + Number(a[i] !== b[j])));
    above = row;
  }
  return above[b.length];
}

function keysAt(schema: z.ZodType, path: readonly PropertyKey[]): string[] {
  let section: unknown = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  const current = (): { properties?: Record<string, unknown>; items?: unknown } => section ?? {};
  for (const step of path) section = typeof step === 'string' ? current().properties?.[step] : current().items;
  return Object.keys(current().properties ?? {});
}

/** A key of the section at `path` that starts with `typed`, or is spelt nearly like it. */
export function nearestKey(schema: z.ZodType, path: readonly PropertyKey[], typed: string): string | undefined {
  const lower = typed.toLowerCase();
  const keys = keysAt(schema, path);
  const longer = lower.length >= LEAST_SHARED_START ? keys.find((key) => key.startsWith(lower)) : undefined;
  const near = keys
    .filter((key) => Math.abs(key.length - lower.length) <= MOST_EDITS)
    .map((key) => ({ key, edits: editDistance(key, lower) }))
    .filter(({ edits }) => edits <= MOST_EDITS && 2 * edits <= lower.length)
    .sort((a, b) => a.edits - b.edits);
  return longer ?? near.at(0)?.key;
}

/** The section for a key that stands outside it, bare or as `section.key`. */
export function sectionWith(schema: z.ZodType, typed: string): { name: string; key: string } | undefined {
  return keysAt(schema, [])
    .flatMap((name) => keysAt(schema, [name]).map((key) => ({ name, key })))
    .find(({ name, key }) => typed === key || typed === `${name}.${key}`);
}
