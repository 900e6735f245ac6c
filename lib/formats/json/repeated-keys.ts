// Finds a key that comes twice in one object. JSON.parse keeps only its last value, and so would lose data in silence.
import type { Json } from './reader.js';

const KEY_END = /"\s*:/g;

function countKeys(value: Json): number {
  if (typeof value !== 'object' || value === null) return 0;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += countKeys(item);
  else for (const key in value) count += 1 + countKeys(value[key]);
  return count;
}

/** `value` is what the text parses to. A context may define a term twice, as published ones do. */
export function findRepeatedKey(text: string, value: Json): { position: number; key: string } | undefined {
  let candidates = 0;
  for (KEY_END.lastIndex = 0; KEY_END.test(text);) candidates++;
  if (candidates === countKeys(value)) return undefined;

  const open: { keys: Set<string>; inContext: boolean }[] = [];
  let stringStart = -1;
  let key = '';
  for (const { 0: token, index } of text.matchAll(/\\.|"(?:\s*:)?|[{}[\]]/g)) {
    const inner = open.at(-1);
    if (token[0] === '"' && stringStart < 0) stringStart = index;
    else if (token[0] === '"') {
      if (token !== '"' && inner && !inner.inContext) {
        key = JSON.parse(text.slice(stringStart, index + 1)) as string;
        if (inner.keys.size === inner.keys.add(key).size) return { position: stringStart, key };
      }
      stringStart = -1;
    } else if (stringStart < 0) {
      if (token === '}' || token === ']') open.pop();
      else open.push({ keys: new Set(), inContext: Boolean(inner?.inContext) || key === '@context' });
      key = '';
    }
  }
  return undefined;
}
