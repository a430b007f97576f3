/** The chart of one queue's arrival and service curves. */
/** @import {Child} from "../common/dom.js" */
/** @import {Curves} from "../common/types.js" */
import { byId, el, patch } from "../common/dom.js";
import { size, time } from "../common/units.js";
import { pointsOf } from "./points.js";

const HEIGHT = 230;
const BITS_PER_BYTE = 8;

export class CurveChart {
  #figure = byId("curves", HTMLElement);
  #frame = byId("chart", HTMLElement);
  #plot = new uPlot(options(), [[], [], []], this.#frame);
  #shown = "";

  constructor() {
    new ResizeObserver(() => {
      if (this.#frame.clientWidth > 0) {
        this.#plot.setSize({ width: this.#frame.clientWidth, height: HEIGHT });
      }
    }).observe(this.#frame);
  }

  /**
   * @param {Curves} curves without both, the chart is hidden
   * @param {Child[]} queue names the queue
   */
  show({ arrival = [], service = [] }, queue) {
    this.#figure.hidden = arrival.length === 0 || service.length === 0;
    if (this.#figure.hidden) {
      return;
    }
    patch(
      byId("curves-caption", HTMLElement),
      el("h3", {}, "Queue ", ...queue),
      el("p", { class: "quiet" }, "All its flows together. The gap’s width limits delay; its height, backlog."),
    );
    // Equal curves are left alone, with the operator's zoom.
    const curves = JSON.stringify([arrival, service]);
    if (curves !== this.#shown) {
      this.#shown = curves;
      const [seconds, arrived, served] = pointsOf(arrival, service);
      this.#plot.setData([seconds.map((each) => each * 1e6), arrived.map(inBytes), served.map(inBytes)]);
    }
  }
}

/** @param {number} bits */
const inBytes = (bits) => bits / BITS_PER_BYTE;

/**
 * The plot is in microseconds and bytes, so that its ticks are round in the units that label them.
 *
 * @returns {import("uplot").Options}
 */
function options() {
  /** @param {number | null} microseconds */
  const timeLabel = (microseconds) => (microseconds === null ? "–" : time(microseconds / 1e6));
  /** @param {number | null} bytes */
  const sizeLabel = (bytes) => (bytes === null ? "–" : size(bytes * BITS_PER_BYTE));
  const axis = { stroke: "#55606e", grid: { stroke: "#e8ebef", width: 1 }, ticks: { show: false } };
  return {
    width: 400,
    height: HEIGHT,
    pxAlign: false,
    scales: { x: { time: false } },
    axes: [
      { ...axis, space: 70, size: 28, values: (_, ticks) => ticks.map(timeLabel) },
      { ...axis, size: 62, values: (_, ticks) => ticks.map(sizeLabel) },
    ],
    series: [
      { label: "Window", value: (_, value) => timeLabel(value) },
      { label: "Most arrivals", stroke: "#c55a00", width: 2, value: (_, value) => sizeLabel(value) },
      { label: "Least service", stroke: "#14679e", width: 2, dash: [7, 4], value: (_, value) => sizeLabel(value) },
    ],
    bands: [{ series: [1, 2], fill: "#c55a0022" }],
  };
}
