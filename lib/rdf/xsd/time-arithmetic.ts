// Arithmetic on moments and durations (https://www.w3.org/TR/xpath-functions-31/#dateTime-arithmetic).
// Each function gives undefined where XPath raises an error.
import { dayNumber, daysInMonth, SECONDS_PER_DAY } from './calendar.js';
import * as exact from './decimal.js';
import { type Duration, duration } from './duration.js';
import { dateOf, instantOf, type Moment, moment, secondOfDay } from './moment.js';
import { exactNumber, isExact, type Numeric, toDecimal } from './numeric.js';

function isPointInTime({ type }: Moment): boolean {
  return type === 'dateTime' || type === 'date' || type === 'time';
}

/** Whole seconds and the digits of a fraction, as one number. */
export function withFraction(seconds: number, fraction: string): exact.Decimal {
  return exact.add(exact.decimal(BigInt(seconds)), exact.parseDecimal('0.' + fraction));
}

export function negateDuration({ type, months, seconds }: Duration): Duration {
  return duration(type, -months, exact.negate(seconds));
}

export function subtractMoments(a: Moment, b: Moment): Duration | undefined {
  if (a.type !== b.type || !isPointInTime(a)) return undefined;
  const seconds = exact.subtract(withFraction(instantOf(a), a.fraction), withFraction(instantOf(b), b.fraction));
  return duration('dayTimeDuration', 0n, seconds);
}

/** Adds the months first. A day that the new month lacks becomes its last. */
export function addToMoment(start: Moment, { type, months, seconds }: Duration): Moment | undefined {
  if (!isPointInTime(start) || (start.type === 'time' && (type === 'yearMonthDuration' || months !== 0n))) {
    return undefined;
  }
  const date = dateOf(start);
  const allMonths = date.year * 12 + date.month - 1 + Number(months);
  const year = Math.floor(allMonths / 12);
  const month = allMonths - year * 12 + 1;
  const day = dayNumber(year, month, Math.min(date.day, daysInMonth(year, month)));
  const shifted = day * SECONDS_PER_DAY + secondOfDay(start);
  if (!Number.isSafeInteger(shifted)) return undefined;

  const end = exact.add(withFraction(shifted, start.fraction), seconds);
  const whole = exact.floor(end);
  const fraction = exact.decimalText(exact.subtract(end, whole)).slice('0.'.length);
  const count = start.type === 'time' ? whole.coefficient % BigInt(SECONDS_PER_DAY) : whole.coefficient;
  return moment(start.type, Number(count), fraction, start.zone);
}

export function addDurations(a: Duration, b: Duration): Duration | undefined {
  const months = a.months + b.months;
  const seconds = exact.add(a.seconds, b.seconds);
  if (months * seconds.coefficient < 0n) return undefined;
  return duration(a.type === b.type ? a.type : 'duration', months, seconds);
}

/** Months are rounded to a whole number. */
export function scaleDuration(value: Duration, operator: '*' | '/', number: Numeric): Duration | undefined {
  if (operator === '/' && !isExact(number) && Math.abs(number.value) === Infinity) {
    return duration(value.type, 0n, exact.ZERO);
  }
  const factor = toDecimal(number);
  const scale = operator === '*' ? exact.multiply : exact.divide;
  const months = factor && scale(exact.decimal(value.months), factor);
  const seconds = factor && scale(value.seconds, factor);
  return months && seconds && duration(value.type, exact.round(months).coefficient, seconds);
}

/** Both must count only months, or only seconds. */
export function divideDurations(a: Duration, b: Duration): Numeric | undefined {
  let ratio: exact.Decimal | undefined;
  if (a.months === 0n && b.months === 0n) ratio = exact.divide(a.seconds, b.seconds);
  else if (a.seconds.coefficient === 0n && b.seconds.coefficient === 0n) {
    ratio = exact.divide(exact.decimal(a.months), exact.decimal(b.months));
  }
  return ratio && exactNumber('decimal', ratio);
}
