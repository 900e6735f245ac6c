// Expiry times in the syntax of Apache's mod_expires: `A86400`, or `access plus 1 day 2 hours`.

export interface Expiry {
  /** Counted from the request, or from the last change to what it asks for. */
  from: 'access' | 'modification';
  seconds: number;
}

const DAY = 86_400;
const SECONDS_BY_UNIT = new Map([
  ['year', 365 * DAY],
  ['month', 30 * DAY],
  ['week', 7 * DAY],
  ['day', DAY],
  ['hour', 3600],
  ['minute', 60],
  ['second', 1],
]);
/** A thousand years. HTTP's dates end with the year 9999. */
const LONGEST_SECONDS = 1000 * 366 * 86_400;
const SHORT_FORM = /^([am])(\d{1,10})$/;
const LONG_FORM = /^(access|now|modification)(?: plus)?((?: \d{1,10} [a-z]+)+)$/;

/** Undefined if the text has neither form, or names more time than a date can show. */
export function parseExpiry(text: string): Expiry | undefined {
  const clean = text.trim().toLowerCase().replace(/\s+/g, ' ');
  const match = SHORT_FORM.exec(clean) ?? LONG_FORM.exec(clean);
  if (!match) return undefined;
  let seconds = 0;
  for (const [, count, unit = 'second'] of match[2].matchAll(/(\d+)(?: ([a-z]+))?/g)) {
    seconds += Number(count) * (SECONDS_BY_UNIT.get(unit.replace(/s$/, '')) ?? NaN);
  }
  return !(seconds <= LONGEST_SECONDS)
    ? undefined
    : { from: match[1].startsWith('m') ? 'modification' : 'access', seconds };
}

/** Times are in milliseconds. */
export function expiryHeaders(expiry: Expiry, now: number, modified: number): Record<string, string> {
  const end = (expiry.from === 'access' ? now : modified) + expiry.seconds * 1000;
  return {
    Expires: new Date(end).toUTCString(),
    'Cache-Control': `max-age=${Math.max(0, Math.round((end - now) / 1000))}`,
  };
}
