/** Turns a queue's curves into points to plot. */
/** @import {Bucket, RateLatency} from "../common/types.js" */

/** Steps between the corners, for the cursor to rest on. */
const STEPS = 200;
const MARGIN = 1.25;
/** A nearly full queue drains so late that its burst and latency would shrink to nothing; so does the view end early. */
const LONGEST_VIEW_IN_DELAYS = 6;

/** @typedef {{slope: number, offset: number}} Line */

/**
 * From zero until a little after service has caught up with arrivals, with every corner.
 *
 * @param {Bucket[]} arrival at least one
 * @param {RateLatency[]} service at least one
 * @returns {[number[], number[], number[]]} times, arrivals and service
 */
export function pointsOf(arrival, service) {
  const above = arrival.map(({ rate, burst }) => ({ slope: rate, offset: burst }));
  const below = service.map(({ rate, latency }) => ({ slope: rate, offset: -rate * latency }));
  const burst = Math.max(...arrival.map((bucket) => bucket.burst));
  const burstServed = Math.min(...service.map(({ rate, latency }) => latency + burst / rate));
  const caughtUp = Math.min(...crossings(above, below));
  const end = MARGIN * Math.min(caughtUp, LONGEST_VIEW_IN_DELAYS * burstServed);

  const floor = [...below, { slope: 0, offset: 0 }];
  const corners = [...crossings(above, above), ...crossings(floor, floor)].filter((time) => time < end);
  const steps = Array.from({ length: STEPS + 1 }, (_, step) => (end * step) / STEPS);
  const times = [...new Set([...steps, ...corners])].sort((one, other) => one - other);
  return [
    times,
    times.map((time) => Math.min(...valuesAt(above, time))),
    times.map((time) => Math.max(...valuesAt(floor, time))),
  ];
}

/** @type {(lines: Line[], time: number) => number[]} */
function valuesAt(lines, time) {
  return lines.map(({ slope, offset }) => offset + slope * time);
}

/**
 * The times after zero at which one of the second lines overtakes one of the first.
 *
 * @type {(slow: Line[], fast: Line[]) => number[]}
 */
function crossings(slow, fast) {
  return slow
    .flatMap((one) =>
      fast
        .filter((other) => other.slope > one.slope)
        .map((other) => (one.offset - other.offset) / (other.slope - one.slope)),
    )
    .filter((time) => time > 0);
}
