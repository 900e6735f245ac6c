// The proleptic Gregorian calendar with a year 0, over a far wider range of years than Date has.

export const SECONDS_PER_DAY = 86_400;

const DAYS_PER_400_YEARS = 146_097;
/** From 0000-03-01 to 1970-01-01. Years are counted from March here, which puts the leap day last. */
const DAYS_BEFORE_EPOCH = 719_468;

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

function daysBeforeYear(year: number): number {
  return year * 365 + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

function daysBeforeMonth(monthFromMarch: number): number {
  return ((153 * monthFromMarch + 2) / 5) | 0;
}

/** Days since 1970-01-01. */
export function dayNumber(year: number, month: number, day: number): number {
  return daysBeforeYear(month > 2 ? year : year - 1) + daysBeforeMonth((month + 9) % 12) + day - 1 - DAYS_BEFORE_EPOCH;
}

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export function calendarDate(daysSinceEpoch: number): CalendarDate {
  const days = daysSinceEpoch + DAYS_BEFORE_EPOCH;
  // Within one cycle of 400 years everything is a small integer, which is several times as quick to divide.
  const cycle = Math.floor(days / DAYS_PER_400_YEARS);
  const day = (days - cycle * DAYS_PER_400_YEARS) | 0;
  const leapDays = ((day / 1460) | 0) - ((day / 36_524) | 0) + ((day / (DAYS_PER_400_YEARS - 1)) | 0);
  const yearOfCycle = ((day - leapDays) / 365) | 0;
  const dayOfYear = day - 365 * yearOfCycle - (yearOfCycle >> 2) + ((yearOfCycle / 100) | 0);
  const monthFromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const year = 400 * cycle + yearOfCycle;
  return {
    year: monthFromMarch < 10 ? year : year + 1,
    month: ((monthFromMarch + 2) % 12) + 1,
    day: dayOfYear - daysBeforeMonth(monthFromMarch) + 1,
  };
}
