// Numbers as people read them.

const whole = new Intl.NumberFormat('en', {maximumFractionDigits: 0});
const rough = new Intl.NumberFormat('en', {maximumSignificantDigits: 3});

/** @param {number} number */
export function count(number) {
  if (number >= 1e12) return number.toExponential(1);
  return (number < 10 ? rough : whole).format(number);
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function counted(number, noun) {
  return `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds >= 1) return `${rough.format(seconds)} s`;
  return seconds >= 1e-3 ? `${rough.format(seconds * 1e3)} ms` : `${whole.format(seconds * 1e6)} µs`;
}
