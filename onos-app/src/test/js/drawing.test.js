/** @import {Network, Port} from "../../main/resources/ui/common/types.js" */
import assert from "node:assert/strict";
import { test } from "node:test";
import * as d3 from "d3";
import { drawingOf, turnBows } from "../../main/resources/ui/network/drawing.js";

Object.assign(globalThis, { d3 });

/**
 * @param {string[]} links such as "a-b"
 * @param {string[]} withHosts
 * @returns {Network}
 */
function network(links, withHosts) {
  /** @type {(id: string, from: string, to: string, peer: string | null) => Port} */
  const port = (id, from, to, peer) => ({
    id,
    from,
    to,
    peer,
    flows: 0,
    rate: 1,
    reserved: 0,
    load: 0,
    buffer: 1,
    bufferUse: 0,
  });
  const ports = links.flatMap((link, index) => {
    const [a = "", b = ""] = link.split("-");
    return [port(`${a}/${index}`, a, b, `${b}/${index}`), port(`${b}/${index}`, b, a, `${a}/${index}`)];
  });
  // A host may be named like its switch.
  ports.push(...withHosts.map((id) => port(`${id}/host`, id, id, null)));
  return { switches: [...new Set(ports.map(({ from }) => from))], ports, endpoints: {}, turns: [] };
}

/** @param {number} size */
const ring = (size) => d3.range(size).map((index) => `s${index}-s${(index + 1) % size}`);

test("spines lie in a row above their leaves", () => {
  const { switches } = drawingOf(network(["l1-s1", "l1-s2", "l2-s1", "l2-s2"], ["l1", "l2"]), new Map());
  const rows = d3.sort(
    d3.group(switches, ({ y }) => y),
    ([y]) => y,
  );

  assert.deepEqual(
    rows.map(([, row]) => row.map(({ id }) => id)),
    [
      ["s1", "s2"],
      ["l1", "l2"],
    ],
  );
});

test("a ring is not twisted", () => {
  const { switches } = drawingOf(network(ring(24), ["s0"]), new Map());
  const outline = d3.polygonHull(switches.map(({ x, y }) => [x, y])) ?? [];

  const enclosed = Math.abs(d3.polygonArea(switches.map(({ x, y }) => [x, y])));
  assert.ok(enclosed > 0.95 * d3.polygonArea(outline));
});

test("a failed link moves no switch", () => {
  const { places } = drawingOf(network(ring(6), []), new Map());

  assert.deepEqual(drawingOf(network(ring(6).slice(1), []), places).places, places);
});

test("parallel links lie apart, and the halves of each meet", () => {
  const { strokes } = drawingOf(network(["a-b", "b-a"], []), new Map());
  const byEnd = d3.group(strokes, ({ end }) => `${end.x} ${end.y}`);

  assert.deepEqual(
    [...byEnd.values()].map((halves) => halves.map(({ id }) => id).sort()),
    [
      ["a/0", "b/0"],
      ["a/1", "b/1"],
    ],
  );
});

test("every switch and host of a network in pieces has a place of its own", () => {
  const { switches, hosts } = drawingOf(network(["a-b", "c-d"], ["a", "alone", "apart"]), new Map());
  const spots = [...switches, ...hosts];

  assert.ok(spots.every(({ x, y }) => Number.isFinite(x + y)));
  assert.equal(new Set(spots.map(({ x, y }) => `${Math.round(x)} ${Math.round(y)}`)).size, 9);
});

test("a turn and its reverse are one bow, across the inner corner", () => {
  const places = new Map([
    ["via", { x: 0, y: 0 }],
    ["east", { x: 100, y: 0 }],
    ["south", { x: 0, y: 100 }],
  ]);
  const turn = { from: "east", via: "via", to: "south", firstPort: "", secondPort: "" };

  assert.equal(turnBows([turn, { ...turn, from: "south", to: "east" }], places), "M27.0 0.0A27 27 0 0 1 0.0 27.0");
});
