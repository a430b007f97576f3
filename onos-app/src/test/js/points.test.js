import assert from "node:assert/strict";
import { test } from "node:test";
import { pointsOf } from "../../main/resources/ui/curves/points.js";

test("the points hold every corner, and end after service has caught up", () => {
  // min(2 + 4t, 8 + t) bends at t = 2; max(2(t - 1), 4(t - 2)) starts at 1, bends at 3, and catches up at 16/3.
  const [times, arrived, served] = pointsOf(
    [
      { rate: 1, burst: 8 },
      { rate: 4, burst: 2 },
    ],
    [
      { rate: 2, latency: 1 },
      { rate: 4, latency: 2 },
    ],
  );
  const at = (/** @type {number} */ time) => [arrived[times.indexOf(time)], served[times.indexOf(time)]];

  assert.deepEqual([0, 1, 2, 3].map(at), [
    [2, 0],
    [6, 0],
    [10, 2],
    [11, 4],
  ]);
  assert.ok(Math.max(...times) > 16 / 3 && Math.max(...times) < 8);
});

test("a queue whose service never catches up still has a finite chart", () => {
  const points = pointsOf([{ rate: 5, burst: 10 }], [{ rate: 5, latency: 1 }]);

  assert.ok(points.flat().every(Number.isFinite));
  assert.ok(Math.max(...points[0]) > 3, "the burst is served at t = 3");
});
