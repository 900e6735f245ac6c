// The stored xsd:dateTime literals of the usual form, as instants by id. Data has them by the million and nearly all
// differ, so each is read straight from its page, once for all queries.
import type { TermPage, TermSource } from '../rdf/batch.js';
import { FIRST_INLINE, FIRST_TYPED } from '../rdf/ids.js';
import { XSD } from '../rdf/vocabulary.js';
import { dayNumber, daysInMonth, SECONDS_PER_DAY } from '../rdf/xsd/calendar.js';
import { MAX_ZONE, roughInstant } from '../rdf/xsd/moment.js';
import { CHUNK_IDS, IdChunks } from './id-chunks.js';
import { LiteralHeaders } from './literal-headers.js';

const DATE_TIME = `${XSD}dateTime`;
/** A 0 stands for any digit. */
const LAYOUT = Buffer.from('0000-00-00T00:00:00');
const ZONE_LAYOUT = Buffer.from('00:00');
const [PLUS, MINUS, POINT, ZERO, UTC] = Buffer.from('+-.0Z');
/** Is added to a zone's minutes, so that zero is left to mark an id that has not been read. */
const ZONE_BIAS = MAX_ZONE + 1;
/** 20 MB, for two million literals. */
const MOST_CHUNKS = 1024;

interface Chunk {
  readonly zones: Uint16Array;
  readonly instants: Float64Array;
}

const newChunk = (): Chunk => ({ zones: new Uint16Array(CHUNK_IDS), instants: new Float64Array(CHUNK_IDS) });
/** Serves for one id at a time, of those that there is no room for. */
const spare = newChunk();
const tables = new WeakMap<object, Timestamps>();

type Terms = Pick<TermSource, 'identity' | 'page'>;

export class Timestamps {
  /** Minutes ahead of UTC, of the timestamp last asked for. */
  zone = 0;
  readonly #chunks = new IdChunks(newChunk, MOST_CHUNKS);

  /** It is kept by the dictionary's identity, and so outlives the query. */
  static of({ identity }: Terms): Timestamps {
    let table = tables.get(identity);
    if (!table) tables.set(identity, (table = new Timestamps()));
    return table;
  }

  /** The id's `roughInstant`, or NaN if it is anything else or is left to the plain path. */
  instantOf(id: number, terms: Terms): number {
    if (id < FIRST_TYPED || id >= FIRST_INLINE) return NaN;
    const chunk = this.#chunks.of(id) ?? spare;
    const place = id & (CHUNK_IDS - 1);
    if (chunk.zones[place] === 0 || chunk === spare) parse(id, terms, chunk);
    this.zone = chunk.zones[place] - ZONE_BIAS;
    return chunk.instants[place];
  }

  /** Reads those on a page ahead of need. */
  learn({ firstId, count }: TermPage, terms: Terms): void {
    const headers = LiteralHeaders.of(terms);
    for (let id = firstId; id >= FIRST_TYPED && id < firstId + count; id++) {
      if (headers.headerOf(id, terms).name === DATE_TIME) this.instantOf(id, terms);
    }
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

function fits(layout: Uint8Array, bytes: Uint8Array, at: number): boolean {
  for (let i = 0; i < layout.length; i++) {
    if (layout[i] === ZERO ? !isDigit(bytes[at + i]) : bytes[at + i] !== layout[i]) return false;
  }
  return true;
}

function twoDigits(bytes: Uint8Array, at: number): number {
  return (bytes[at] - ZERO) * 10 + bytes[at + 1] - ZERO;
}

/** By the timestamp's own clock. NaN unless each field is in its range, and the hour below 24. */
function secondsAt(bytes: Uint8Array, at: number): number {
  const year = 100 * twoDigits(bytes, at) + twoDigits(bytes, at + 2);
  const month = twoDigits(bytes, at + 5);
  const day = twoDigits(bytes, at + 8);
  const hour = twoDigits(bytes, at + 11);
  const minute = twoDigits(bytes, at + 14);
  const second = twoDigits(bytes, at + 17);
  const isDay = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  if (!isDay || hour > 23 || minute > 59 || second > 59) return NaN;
  return dayNumber(year, month, day) * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second;
}

/** Undefined if the bytes are no zone. Without one, a dateTime counts as UTC. */
function zoneAt(bytes: Uint8Array, at: number, end: number): number | undefined {
  if (at === end || (at + 1 === end && bytes[at] === UTC)) return 0;
  const isSigned = bytes[at] === PLUS || bytes[at] === MINUS;
  if (!isSigned || at + 1 + ZONE_LAYOUT.length !== end || !fits(ZONE_LAYOUT, bytes, at + 1)) return undefined;
  const minutes = 60 * twoDigits(bytes, at + 1) + twoDigits(bytes, at + 4);
  if (twoDigits(bytes, at + 4) > 59 || minutes > MAX_ZONE) return undefined;
  return bytes[at] === PLUS ? minutes : 0 - minutes;
}

function parse(id: number, terms: Terms, { zones, instants }: Chunk): void {
  const place = id & (CHUNK_IDS - 1);
  const header = LiteralHeaders.of(terms).headerOf(id, terms);
  let zone: number | undefined;
  let instant = NaN;
  if (header.name === DATE_TIME) {
    const { firstId, offsets, bytes } = terms.page(id);
    const start = offsets[id - firstId] + header.bytes.length;
    const end = offsets[id - firstId + 1];
    let at = start + LAYOUT.length;
    let milliseconds = 0;
    if (at + 1 < end && bytes[at] === POINT && isDigit(bytes[at + 1])) {
      for (let unit = 100; ++at < end && isDigit(bytes[at]); unit = (unit / 10) | 0) {
        milliseconds += unit * (bytes[at] - ZERO);
      }
    }
    if (at <= end && fits(LAYOUT, bytes, start)) zone = zoneAt(bytes, at, end);
    if (zone !== undefined) instant = roughInstant(secondsAt(bytes, start) - 60 * zone, milliseconds);
  }
  instants[place] = instant;
  zones[place] = (zone ?? 0) + ZONE_BIAS;
}
