// Learns how the literals of one property are distributed, and draws new ones like them.
import { escapeString } from '../../formats/term-text.js';
import { RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD, XSD_STRING } from '../../rdf/vocabulary.js';
import type { Random } from './random.js';

/** Gives what stands between a literal's quotes, as `asBytes` spells it. */
export type Draw = (random: Random, copy: string) => string;

const TEXT_TYPES = new Set([XSD_STRING, RDF_LANG_STRING, RDF_DIR_LANG_STRING]);
const NUMBER_TYPE = /#(decimal|double|float|(\w+I|i)nteger|long|int|short|byte|unsigned\w+)$/;
const PLAIN_NUMBER = /^[+-]?\d+(?:\.(\d+))?$/;
const ANY_NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const DAY = /^\d{4}-\d\d-\d\d/;
const TOKEN = /(\p{L}[\p{L}\p{M}]*)|(\d+)|[^\p{L}\d]+/gu;
const MS_PER_DAY = 86_400_000;
const MAX_DIGITS = 15;
/** With fewer words than this to draw, texts would soon repeat. */
const WORDS_FOR_VARIETY = 4;

/** Spells the UTF-8 of a text with one character a byte. Such strings are joined and written by plain copying. */
export function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** Draws from between neighbouring examples, which keeps their range and their skew. */
function between(examples: readonly number[]): (random: Random) => number {
  const sorted = Float64Array.from(examples).sort();
  return (random) => {
    const place = random.fraction() * (sorted.length - 1);
    const below = Math.floor(place);
    const part = place - below;
    return part === 0 ? sorted[below] : (1 - part) * sorted[below] + part * sorted[below + 1];
  };
}

function learnNumbers(texts: readonly string[], floating: boolean): Draw | undefined {
  const values = texts.map(Number);
  if (!texts.every((text, i) => ANY_NUMBER.test(text) && Number.isFinite(values[i]))) return undefined;
  const draw = between(values);
  if (texts.every((text) => PLAIN_NUMBER.test(text) && text.length <= MAX_DIGITS)) {
    const places = texts.reduce((most, text) => Math.max(most, PLAIN_NUMBER.exec(text)?.[1]?.length ?? 0), 0);
    return places === 0 ? (random) => String(Math.round(draw(random))) : (random) => draw(random).toFixed(places);
  }
  if (!floating) return undefined;
  const digits = texts.reduce((most, text) => Math.max(most, text.replace(/e.*|\D/gi, '').length), 1);
  return (random) => draw(random).toExponential(Math.min(digits, MAX_DIGITS + 1) - 1);
}

/** Draws the day, and takes the time of day and the zone from an example. */
function learnDays(texts: readonly string[]): Draw | undefined {
  const days = texts.map((text) => Date.parse(DAY.exec(text)?.[0] ?? '') / MS_PER_DAY);
  if (days.some(Number.isNaN)) return undefined;
  const draw = between(days);
  const endings = texts.map((text) => asBytes(escapeString(text.slice(10))));
  const spelt = new Map<number, string>();
  return (random) => {
    const day = Math.round(draw(random));
    if (!spelt.has(day)) spelt.set(day, new Date(day * MS_PER_DAY).toISOString().slice(0, 10));
    return spelt.get(day) + random.pick(endings);
  };
}

/** Takes an example's pattern of words, digits and punctuation, and draws the words and the digits anew. */
function learnText(texts: readonly string[]): Draw {
  const words: string[] = [];
  // In a pattern 0 stands for a word, another number for that many digits, and a string for itself.
  const patterns = texts.map((text) => {
    const parts = Array.from(text.matchAll(TOKEN), ([token, word, digits]) => {
      if (word) words.push(asBytes(word));
      return word ? 0 : digits ? digits.length : asBytes(escapeString(token));
    });
    return { parts, varied: parts.some((part) => typeof part === 'number' && part > 0) };
  });
  const unique = new Set(texts).size === texts.length;
  for (const pattern of patterns) {
    pattern.varied ||= !unique || pattern.parts.filter((part) => part === 0).length >= WORDS_FOR_VARIETY;
  }
  return (random, copy) => {
    const { parts, varied } = random.pick(patterns);
    let text = '';
    for (const part of parts) {
      if (typeof part === 'string') text += part;
      else if (part === 0) text += random.pick(words);
      else for (let digit = 0; digit < part; digit++) text += random.below(10);
    }
    return varied ? text : `${text} ${copy}`;
  };
}

function learnOpenValues(texts: readonly string[], datatype: string): Draw | undefined {
  if (TEXT_TYPES.has(datatype)) return (texts.every((text) => DAY.test(text)) && learnDays(texts)) || learnText(texts);
  if (!datatype.startsWith(XSD)) return undefined;
  if (NUMBER_TYPE.test(datatype)) return learnNumbers(texts, /#(double|float)$/.test(datatype));
  return /#date(Time(Stamp)?)?$/.test(datatype) ? learnDays(texts) : undefined;
}

/**
 * Values that mostly repeat are categories, as are those of a datatype that is not understood: they are drawn as they
 * are, each as often as it occurs.
 */
export function learnValues(texts: readonly string[], datatype: string): { draw: Draw; categories: boolean } {
  const draw = 2 * new Set(texts).size > texts.length ? learnOpenValues(texts, datatype) : undefined;
  if (draw) return { draw, categories: false };
  const spelt = texts.map((text) => asBytes(escapeString(text)));
  return { draw: (random) => random.pick(spelt), categories: true };
}
