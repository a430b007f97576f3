/** Quantities as people read and type them. */

/** @typedef {{perBase: number, least: number, names: string[]}} Scale `least` is the power of ten of the first name */

/** @type {Scale} */
const TIME = { perBase: 1, least: -9, names: ["ns", "µs", "ms", "s"] };
/** @type {Scale} */
const RATE = { perBase: 1, least: 0, names: ["bps", "kbps", "Mbps", "Gbps", "Tbps"] };
/** @type {Scale} */
const SIZE = { perBase: 1 / 8, least: 0, names: ["B", "kB", "MB", "GB"] };

/** As in the controller's own messages. */
const DIGITS = 4;

/** @param {number | null} seconds */
export const time = (seconds) => (seconds === 0 ? "0 s" : written(seconds, TIME, DIGITS));
/** @param {number | null} bitsPerSecond */
export const rate = (bitsPerSecond) => written(bitsPerSecond, RATE, DIGITS);
/** @param {number | null} bits */
export const size = (bits) => written(bits, SIZE, DIGITS);

/** With every digit, for a form: a rounded suggestion might not pass. */
export const exact = {
  /** @param {number} seconds */
  time: (seconds) => written(seconds, TIME),
  /** @param {number} bitsPerSecond */
  rate: (bitsPerSecond) => written(bitsPerSecond, RATE),
  /** @param {number} bits */
  size: (bits) => written(bits, SIZE),
};

/** @param {number | null} share */
export function percent(share) {
  if (share === null) {
    return "unbounded";
  }
  return share > 0 && share < 0.001 ? "< 0.1%" : `${Number((share * 100).toFixed(1))}%`;
}

/** @param {number} number */
export const whole = (number) => number.toLocaleString("en");

/** @type {(number: number, noun: string) => string} */
export const count = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;

/**
 * Moves the decimal point in the digits themselves, since multiplying would change the last of them.
 *
 * @param {number | null} value
 * @param {Scale} scale
 * @param {number} [digits]
 */
function written(value, { perBase, least, names }, digits) {
  if (value === null) {
    return "unbounded";
  }
  const [mantissa, exponent] = (value * perBase).toExponential(digits && digits - 1).split("e");
  const step = Math.max(0, Math.min(names.length - 1, Math.floor((Number(exponent) - least) / 3)));
  return `${Number(`${mantissa}e${Number(exponent) - least - 3 * step}`)} ${names[step]}`;
}
