// Functions on dates and times (https://www.w3.org/TR/sparql11-query/#func-date-time).
// Each takes any moment that has the field it asks for, not only a dateTime.
import { literal } from '../../rdf/terms.js';
import { decimal } from '../../rdf/xsd/decimal.js';
import { duration } from '../../rdf/xsd/duration.js';
import { dateOf, hasField, type Moment, secondOfDay, zoneText } from '../../rdf/xsd/moment.js';
import { exactNumber, integer } from '../../rdf/xsd/numeric.js';
import { withFraction } from '../../rdf/xsd/time-arithmetic.js';
import { isMoment, type Result } from '../value.js';
import { type FunctionDefinition, type FunctionTable, unary } from './definition.js';

function reading(field: 'Y' | 'M' | 'D' | 't', read: (moment: Moment) => Result): FunctionDefinition {
  return unary((a) => (isMoment(a) && hasField(a.type, field) ? read(a) : undefined));
}

export const DATE_FUNCTIONS: FunctionTable = {
  year: reading('Y', (moment) => integer(dateOf(moment).year)),
  month: reading('M', (moment) => integer(dateOf(moment).month)),
  day: reading('D', (moment) => integer(dateOf(moment).day)),
  hours: reading('t', (moment) => integer(Math.floor(secondOfDay(moment) / 3600))),
  minutes: reading('t', (moment) => integer(Math.floor(secondOfDay(moment) / 60) % 60)),
  seconds: reading('t', (moment) => exactNumber('decimal', withFraction(secondOfDay(moment) % 60, moment.fraction))),
  timezone: unary((a) => {
    return isMoment(a) && a.zone !== undefined
      ? duration('dayTimeDuration', 0n, decimal(BigInt(a.zone * 60)))
      : undefined;
  }),
  tz: unary((a) => (isMoment(a) ? literal(zoneText(a.zone)) : undefined)),
};
