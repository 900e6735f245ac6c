import assert from 'node:assert/strict';
import fc from 'fast-check';
import { calendarDate, dayNumber } from '#lib/rdf/xsd/calendar.js';
import * as exact from '#lib/rdf/xsd/decimal.js';
import { floatingText, parseFloating } from '#lib/rdf/xsd/floating.js';
import { instantOf, momentText, parseMoment } from '#lib/rdf/xsd/moment.js';
import { addToMoment, subtractMoments } from '#lib/rdf/xsd/time-arithmetic.js';

const anyDecimal = fc.tuple(fc.bigInt(), fc.nat(40)).map(([coefficient, scale]) => exact.decimal(coefficient, scale));
const anyDate = fc.date({
  min: new Date('0000-01-01T00:00:00Z'),
  max: new Date('9999-12-31T00:00:00Z'),
  noInvalidDate: true,
});

function floatOfBits(bits) {
  return new Float32Array(Int32Array.of(bits).buffer)[0];
}

describe('XSD values', () => {
  it('reads back the decimals that it writes', () => {
    fc.assert(
      fc.property(anyDecimal, (value) => assert.deepEqual(exact.parseDecimal(exact.decimalText(value)), value)),
    );
  });

  it('divides to within half a unit of the twentieth place', () => {
    const isClose = (a, b) => {
      const quotient = exact.divide(a, b);
      if (b.coefficient === 0n) return quotient === undefined;
      const error = exact.absolute(exact.subtract(exact.multiply(quotient, b), a));
      return exact.compareDecimals(error, exact.multiply(exact.absolute(b), exact.decimal(5n, 21))) <= 0;
    };
    fc.assert(fc.property(anyDecimal, anyDecimal, isClose));
  });

  it('writes floats and doubles so that they read back, floats with the fewest digits', () => {
    fc.assert(
      fc.property(fc.double(), (value) => Object.is(parseFloating(floatingText(value, 'double'), 'double'), value)),
    );
    for (let bits = 1; bits < 0x7f80_0000; bits += 250_007) {
      const value = floatOfBits(bits);
      const text = floatingText(value, 'float');
      const digits = text.replace(/(\.0)?E.*|\./g, '').length;
      assert.equal(parseFloating(text, 'float'), value);
      if (digits > 1) assert.notEqual(parseFloating(value.toPrecision(digits - 1), 'float'), value);
    }
  });

  it('rounds a numeral to a float once, not by way of a double', () => {
    const nudge = exact.decimal(1n, 200);
    for (const bits of [0, 1, 0x3f80_0000, 0x3f80_0001, 0x4b7f_ffff, 0x7f7f_ffff]) {
      const [low, high] = [bits, bits + 1].map(floatOfBits);
      const middle = exact.doubleToDecimal((low + Math.min(high, 2 ** 128)) / 2);
      const read = (value) => parseFloating(exact.decimalText(value), 'float');
      assert.deepEqual([exact.subtract(middle, nudge), middle, exact.add(middle, nudge)].map(read), [
        low,
        bits % 2 ? high : low,
        high,
      ]);
    }
  });

  it('counts days as Date does', () => {
    for (let days = -1_000_000; days < 1_000_000; days += 37) {
      const date = new Date(days * 86_400_000);
      const { year, month, day } = calendarDate(days);
      assert.ok(year === date.getUTCFullYear() && month === date.getUTCMonth() + 1 && day === date.getUTCDate());
      assert.equal(dayNumber(year, month, day), days);
    }
  });

  it('gets from one moment to another by adding their difference', () => {
    const arrives = (...dates) => {
      const [a, b] = dates.map((date) => parseMoment(date.toISOString(), 'dateTime'));
      assert.equal(instantOf(a), Math.floor(dates[0].getTime() / 1000));
      assert.equal(Date.parse(momentText(addToMoment(a, subtractMoments(b, a)))), dates[1].getTime());
    };
    fc.assert(fc.property(anyDate, anyDate, arrives));
  });
});
