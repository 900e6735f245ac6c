// xsd:dateTime, xsd:date, xsd:time and the partial dates such as xsd:gYear, all called moments here.
// https://www.w3.org/TR/xmlschema11-2/#theSevenPropertyModel
import type { Term } from '../terms.js';
import { calendarDate, type CalendarDate, dayNumber, daysInMonth, SECONDS_PER_DAY } from './calendar.js';
import { withoutTrailingZeros } from './decimal.js';

/** The lexical form of each type, less its time zone: Year, Month, Day and time. */
const LAYOUTS = {
  dateTime: 'Y-M-DTt',
  date: 'Y-M-D',
  time: 't',
  gYearMonth: 'Y-M',
  gYear: 'Y',
  gMonthDay: '--M-D',
  gMonth: '--M',
  gDay: '---D',
} as const;

export type MomentType = keyof typeof LAYOUTS;
export const MOMENT_TYPES = Object.keys(LAYOUTS) as readonly MomentType[];

/** What a type lacks is taken from midnight on 1972-01-01, a leap year. */
export interface Moment {
  readonly type: MomentType;
  /** Whole seconds since 1970 by the moment's own clock, that is, without regard to its zone. */
  readonly seconds: number;
  /** The digits after the point of the seconds, without trailing zeros, so that they compare as text. */
  readonly fraction: string;
  /** Minutes ahead of UTC. */
  readonly zone: number | undefined;
  readonly term: Term | undefined;
}

const REFERENCE_YEAR = 1972;
/** Keeps every count of seconds, and every difference of two, a safe integer. */
const MAX_YEAR = 99_999_999;
const FIRST_SECOND = dayNumber(-MAX_YEAR, 1, 1) * SECONDS_PER_DAY;
const END_OF_SECONDS = dayNumber(MAX_YEAR + 1, 1, 1) * SECONDS_PER_DAY;
export const MAX_ZONE = 14 * 60;

const FIELD = /[YMDt]/g;
const FIELD_PATTERNS: Readonly<Record<string, string>> = {
  Y: String.raw`(-?(?:[1-9]\d{3,7}|0\d{3}))`,
  M: '(0[1-9]|1[0-2])',
  D: String.raw`(0[1-9]|[12]\d|3[01])`,
  t: String.raw`([01]\d|2[0-4]):([0-5]\d):([0-5]\d)(?:\.(\d+))?`,
};
const ZONE_PATTERN = String.raw`(Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;
/** The first group of each field. Every pattern has them all, empty if need be, since named groups are slow to match. */
const FIRST_GROUPS: Readonly<Record<string, number>> = { Y: 0, M: 1, D: 2, t: 3 };
const FIELD_GROUPS = 7;

function patternOf(layout: string): RegExp {
  let groups = 0;
  const fields = layout.replace(FIELD, (field) => {
    const missing = '()'.repeat(FIRST_GROUPS[field] - groups);
    groups = field === 't' ? FIELD_GROUPS : FIRST_GROUPS[field] + 1;
    return missing + FIELD_PATTERNS[field];
  });
  return new RegExp(`^${fields}${'()'.repeat(FIELD_GROUPS - groups)}${ZONE_PATTERN}$`);
}

const PATTERNS = Object.fromEntries(MOMENT_TYPES.map((type) => [type, patternOf(LAYOUTS[type])]));

export function hasField(type: MomentType, field: 'Y' | 'M' | 'D' | 't'): boolean {
  return LAYOUTS[type].includes(field);
}

export function dateOf({ seconds }: Pick<Moment, 'seconds'>): CalendarDate {
  return calendarDate(Math.floor(seconds / SECONDS_PER_DAY));
}

export function secondOfDay({ seconds }: Pick<Moment, 'seconds'>): number {
  return ((seconds % SECONDS_PER_DAY) + SECONDS_PER_DAY) % SECONDS_PER_DAY;
}

/** Keeps of a point in time what the type has fields for. Undefined if the year is out of range. */
export function moment(type: MomentType, seconds: number, fraction: string, zone?: number): Moment | undefined {
  if (!(seconds >= FIRST_SECOND && seconds < END_OF_SECONDS)) return undefined;
  if (type === 'dateTime') return { type, seconds, fraction, zone, term: undefined };
  const { year, month, day } = dateOf({ seconds });
  const days = dayNumber(
    hasField(type, 'Y') ? year : REFERENCE_YEAR,
    hasField(type, 'M') ? month : 1,
    hasField(type, 'D') ? day : 1,
  );
  const time = type === 'time' ? secondOfDay({ seconds }) : 0;
  return {
    type,
    seconds: days * SECONDS_PER_DAY + time,
    fraction: type === 'time' ? fraction : '',
    zone,
    term: undefined,
  };
}

function parseZone(text: string): number {
  if (text === 'Z') return 0;
  const minutes = Number(text.slice(1, 3)) * 60 + Number(text.slice(4));
  return text[0] === '-' ? 0 - minutes : minutes;
}

export function parseMoment(text: string, type: MomentType, term?: Term): Moment | undefined {
  const fields = PATTERNS[type].exec(text);
  if (!fields) return undefined;
  const [, yearText, monthText, dayText, hour, minute, second, digits = '', zone] = fields;
  const year = Number(yearText || REFERENCE_YEAR);
  const month = Number(monthText || 1);
  const day = Number(dayText || 1);
  const fraction = withoutTrailingZeros(digits);
  const time = Number(hour) * 3600 + Number(minute) * 60 + Number(second);
  if (day > daysInMonth(year, month) || time > SECONDS_PER_DAY || (time === SECONDS_PER_DAY && fraction)) {
    return undefined;
  }
  const seconds = dayNumber(year, month, day) * SECONDS_PER_DAY + (type === 'time' ? time % SECONDS_PER_DAY : time);
  return { type, seconds, fraction, zone: zone ? parseZone(zone) : undefined, term };
}

function twoDigits(value: number): string {
  return String(Math.floor(value)).padStart(2, '0');
}

export function zoneText(zone: number | undefined): string {
  if (!zone) return zone === 0 ? 'Z' : '';
  return `${zone < 0 ? '-' : '+'}${twoDigits(Math.abs(zone) / 60)}:${twoDigits(Math.abs(zone) % 60)}`;
}

export function momentText(value: Moment): string {
  const { year, month, day } = dateOf(value);
  const time = secondOfDay(value);
  const fields: Record<string, string> = {
    Y: (year < 0 ? '-' : '') + String(Math.abs(year)).padStart(4, '0'),
    M: twoDigits(month),
    D: twoDigits(day),
    t: [time / 3600, (time / 60) % 60, time % 60].map(twoDigits).join(':') + (value.fraction && '.' + value.fraction),
  };
  return LAYOUTS[value.type].replace(FIELD, (field) => fields[field]) + zoneText(value.zone);
}

/** Whole seconds since 1970 in UTC, which is also the implicit time zone. */
export function instantOf({ seconds, zone }: Moment): number {
  return seconds - (zone ?? 0) * 60;
}

/** An instant with its whole milliseconds. Of two moments, the one for which this is lower is earlier. */
export function roughInstant(instant: number, milliseconds: number): number {
  return instant + milliseconds / 1000;
}

/** A total order of the moments of one type. */
export function orderMoments(a: Moment, b: Moment): number {
  return Math.sign(instantOf(a) - instantOf(b)) || (a.fraction < b.fraction ? -1 : a.fraction > b.fraction ? 1 : 0);
}

/**
 * Compares moments of one type. SPARQL gives dateTimes XPath's implicit zone. Its test suite holds dates to the
 * partial order of XML Schema instead, in which the answer is undefined if it depends on a zone that is missing.
 */
export function compareMoments(a: Moment, b: Moment): number | undefined {
  const inDoubt =
    (a.zone === undefined) !== (b.zone === undefined) &&
    !hasField(a.type, 't') &&
    Math.abs(instantOf(a) - instantOf(b)) <= MAX_ZONE * 60;
  return inDoubt ? undefined : orderMoments(a, b);
}
