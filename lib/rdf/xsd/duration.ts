// xsd:duration and the two types derived from it (https://www.w3.org/TR/xmlschema11-2/#duration).
import type { Term } from '../terms.js';
import { dayNumber, SECONDS_PER_DAY } from './calendar.js';
import * as exact from './decimal.js';

export const DURATION_TYPES = ['duration', 'yearMonthDuration', 'dayTimeDuration'] as const;
export type DurationType = (typeof DURATION_TYPES)[number];

/** The months and the seconds never have opposite signs. */
export interface Duration {
  readonly type: DurationType;
  readonly months: bigint;
  readonly seconds: exact.Decimal;
  readonly term: Term | undefined;
}

const PATTERN = /^(-)?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
const SECONDS_PER_MEAN_MONTH = 2_629_746n;
const MONTHS_PER_400_YEARS = 4800n;
/** XML Schema compares durations by adding them to the first days of these months, here counted from year 0. */
const REFERENCE_MONTHS = [1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6];

/** Keeps what the type has fields for. */
export function duration(type: DurationType, months: bigint, seconds: exact.Decimal, term?: Term): Duration {
  return {
    type,
    months: type === 'dayTimeDuration' ? 0n : months,
    seconds: type === 'yearMonthDuration' ? exact.ZERO : seconds,
    term,
  };
}

export function parseDuration(text: string, type: DurationType, term?: Term): Duration | undefined {
  const match: (string | undefined)[] | null = PATTERN.exec(text);
  if (!match) return undefined;
  const [, minus, years, months, days, time, hours, minutes, seconds] = match;
  if (type === 'yearMonthDuration' ? (days ?? time) : type === 'dayTimeDuration' && (years ?? months)) return undefined;
  const allMonths = BigInt(years ?? 0) * 12n + BigInt(months ?? 0);
  const allMinutes = (BigInt(days ?? 0) * 24n + BigInt(hours ?? 0)) * 60n + BigInt(minutes ?? 0);
  const allSeconds = exact.add(exact.decimal(allMinutes * 60n), exact.parseDecimal(seconds ?? '0'));
  return duration(type, minus ? -allMonths : allMonths, minus ? exact.negate(allSeconds) : allSeconds, term);
}

function field(count: bigint, letter: string): string {
  return count === 0n ? '' : `${count}${letter}`;
}

export function durationText(value: Duration): string {
  const months = value.months < 0n ? -value.months : value.months;
  const allSeconds = exact.absolute(value.seconds);
  const minutes = exact.truncate(allSeconds).coefficient / 60n;
  const seconds = exact.subtract(allSeconds, exact.decimal(minutes * 60n));
  const date = field(months / 12n, 'Y') + field(months % 12n, 'M') + field(minutes / 1440n, 'D');
  const time =
    field((minutes / 60n) % 24n, 'H') +
    field(minutes % 60n, 'M') +
    (seconds.coefficient === 0n ? '' : exact.decimalText(seconds) + 'S');
  if (!date && !time) return value.type === 'yearMonthDuration' ? 'P0M' : 'PT0S';
  return (value.months < 0n || value.seconds.coefficient < 0n ? '-P' : 'P') + date + (time && 'T' + time);
}

function compareMonths(a: Duration, b: Duration): number {
  return a.months < b.months ? -1 : a.months > b.months ? 1 : 0;
}

/** When the duration ends, in seconds since 1970, if it starts on the first of this month. */
function endFrom(startMonth: number, { months, seconds }: Duration): exact.Decimal {
  const cycles = months / MONTHS_PER_400_YEARS;
  const end = startMonth + Number(months % MONTHS_PER_400_YEARS);
  const days = dayNumber(Math.floor(end / 12), (end % 12) + 1, 1);
  const cycleSeconds = cycles * MONTHS_PER_400_YEARS * SECONDS_PER_MEAN_MONTH;
  return exact.add(exact.decimal(cycleSeconds + BigInt(days * SECONDS_PER_DAY)), seconds);
}

/** Undefined if the answer depends on the lengths of the months, as it does for a month and 30 days. */
export function compareDurations(a: Duration, b: Duration): number | undefined {
  const months = compareMonths(a, b);
  const seconds = exact.compareDecimals(a.seconds, b.seconds);
  if (months * seconds >= 0) return months || seconds;
  const order = orderDurations(a, b);
  const holds = (start: number): boolean => exact.compareDecimals(endFrom(start, a), endFrom(start, b)) === order;
  return REFERENCE_MONTHS.every(holds) ? order : undefined;
}

function meanLength({ months, seconds }: Duration): exact.Decimal {
  return exact.add(exact.decimal(months * SECONDS_PER_MEAN_MONTH), seconds);
}

/** A total order that agrees with `compareDurations`. */
export function orderDurations(a: Duration, b: Duration): number {
  return exact.compareDecimals(meanLength(a), meanLength(b)) || compareMonths(a, b);
}
