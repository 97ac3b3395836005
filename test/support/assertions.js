/** A metric without samples is null, which comparisons would take for 0. */
const isNumber = (value) => typeof value === 'number';

export function between(t, value, low, high, what = 'value') {
  t.ok(isNumber(value) && value >= low && value <= high, `${what} is between ${low} and ${high}`, { found: value });
}

/** For figures that a source prints to a few digits. */
export function near(t, value, expected, tolerance, what = 'value') {
  t.ok(isNumber(value) && Math.abs(value - expected) <= tolerance, `${what} is ${expected} ± ${tolerance}`, {
    found: value,
  });
}
