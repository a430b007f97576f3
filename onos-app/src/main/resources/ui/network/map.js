/** The network as SVG. Its shapes are made when the topology changes; in between, only their classes change. */
/** @import {Kind} from "../common/selection.js" */
/** @import {Network, Port} from "../common/types.js" */
/** @import {Drawing, Spot, Stroke} from "./drawing.js" */
import { addressOf } from "../common/selection.js";
import { count, percent } from "../common/units.js";
import { drawingOf, hasHost, turnBows } from "./drawing.js";
import { heatOf } from "./heat.js";
import { Viewport } from "./viewport.js";

/** @typedef {{ports: string[], source?: string}} Marks the ports that stand out; with a source, they are its route */
/** @typedef {"load" | "bufferUse"} Metric */
/** @typedef {import("d3").Selection<SVGGElement, unknown, null, undefined>} Layer */

const LONGEST_LABEL = 20;

export class NetworkMap {
  #world;
  #layers;
  #viewport;
  /** @type {Drawing} */
  #drawing = { places: new Map(), switches: [], hosts: [], strokes: [] };
  #shape = "";
  /** @type {Map<string, Port>} */
  #ports = new Map();
  /** @type {Record<string, string>} */
  #endpoints = {};
  /** @type {Marks} */
  #marks = { ports: [] };
  /** @type {Metric} */
  #metric = "load";

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.#world = d3.select(svg).append("g");
    const layer = (/** @type {string} */ name) => this.#world.append("g").attr("class", name);
    this.#layers = {
      ports: layer("ports"),
      casing: layer("casing"),
      marked: layer("marked"),
      turns: layer("bows").append("path"),
      hosts: layer("hosts"),
      switches: layer("switches"),
    };
    this.#viewport = new Viewport(svg, this.#world);
  }

  /**
   * @param {Network} network
   * @param {Metric} metric
   * @param {boolean} withTurns
   */
  show(network, metric, withTurns) {
    this.#ports = new Map(network.ports.map((port) => [port.id, port]));
    this.#endpoints = network.endpoints;
    this.#metric = metric;
    const shape = JSON.stringify([
      network.switches,
      network.ports.map((port) => [port.id, port.to, port.peer, hasHost(port)]),
    ]);
    if (shape !== this.#shape) {
      this.#shape = shape;
      this.#draw(network);
    }
    const bows = withTurns ? turnBows(network.turns, this.#drawing.places) : "";
    setIfChanged(this.#layers.turns.node(), "d", bows);
    for (const anchor of this.#layers.ports.node()?.children ?? []) {
      const port = this.#ports.get(anchor.getAttribute("data-port") ?? "");
      if (port) {
        paint(anchor, port, metric);
      }
    }
    this.highlight(this.#marks);
  }

  /** @param {Marks} marks */
  highlight(marks) {
    this.#marks = marks;
    const ports = marks.ports.flatMap((id) => this.#ports.get(id) ?? []);
    // A route crosses both halves of each link, and starts on the line of its host.
    const rest =
      marks.source === undefined || ports.length === 0
        ? []
        : [this.#endpoints[marks.source], ...ports.map((port) => port.peer)];
    const own = new Set(marks.ports);
    const covered = new Set([...own, ...rest]);
    const strokes = this.#drawing.strokes.filter(({ id }) => covered.has(id));
    lines(this.#layers.casing, strokes);
    lines(this.#layers.marked, strokes).attr("class", ({ id }) => classOf(this.#ports.get(id), this.#metric));
    const switches = new Set(ports.map((port) => port.from));
    this.#layers.switches
      .selectAll("a")
      .data(this.#drawing.switches)
      .classed("chosen", ({ id }) => switches.has(id));
    this.#layers.hosts
      .selectAll("a")
      .data(this.#drawing.hosts)
      .classed("chosen", ({ id }) => covered.has(id));
    this.#world.classed("has-marks", strokes.length > 0);
  }

  /** @param {Network} network */
  #draw(network) {
    this.#drawing = drawingOf(network, this.#drawing.places);
    const { strokes, hosts, switches } = this.#drawing;
    const ports = anchors(this.#layers.ports, strokes, "port").attr("data-port", ({ id }) => id);
    ports.append("title");
    ports.append("line").call(placeLine);
    spots(this.#layers.hosts, hosts, "port");
    spots(this.#layers.switches, switches, "switch");
    this.#viewport.frame([...hosts, ...switches]);
  }
}

/** @type {(port: Port | undefined, metric: Metric) => string} */
function classOf(port, metric) {
  return port?.rate ? heatOf(port[metric]) : "unusable";
}

/** @type {(anchor: Element, port: Port, metric: Metric) => void} */
function paint(anchor, port, metric) {
  setIfChanged(anchor, "class", classOf(port, metric));
  const tip = `${port.from} → ${port.to}\n${count(port.flows, "flow")}, load ${percent(port.load)}, buffer use ${percent(port.bufferUse)}`;
  if (anchor.firstChild && anchor.firstChild.textContent !== tip) {
    anchor.firstChild.textContent = tip;
  }
}

/**
 * Setting an equal value would still repaint thousands of lines.
 *
 * @type {(element: Element | null, name: string, value: string) => void}
 */
function setIfChanged(element, name, value) {
  if (element?.getAttribute(name) !== value) {
    element?.setAttribute(name, value);
  }
}

/**
 * Links for the mouse. The keyboard has the list of switches, and is spared thousands of stops.
 *
 * @template {{id: string}} T
 * @param {Layer} layer
 * @param {T[]} items
 * @param {Kind} kind
 */
function anchors(layer, items, kind) {
  layer.selectChildren().remove();
  return layer
    .selectAll("a")
    .data(items)
    .enter()
    .append("a")
    .attr("href", ({ id }) => addressOf(kind, id))
    .attr("tabindex", -1);
}

/** @type {(layer: Layer, items: Spot[], kind: Kind) => void} */
function spots(layer, items, kind) {
  const spot = anchors(layer, items, kind).attr("transform", ({ x, y }) => `translate(${x} ${y})`);
  spot.append("title").text(({ label }) => label);
  spot.append("circle");
  const gap = kind === "switch" ? 1.15 : 0.7;
  spot
    .append("text")
    .text(({ label }) => (label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label))
    .attr("dx", ({ labelAngle }) => `${gap * Math.cos(labelAngle)}em`)
    .attr("dy", ({ labelAngle }) => `${(gap + 0.45) * Math.sin(labelAngle) + 0.35}em`)
    .attr("text-anchor", ({ labelAngle }) => {
      const side = Math.cos(labelAngle);
      return Math.abs(side) < 0.5 ? "middle" : side > 0 ? "start" : "end";
    });
}

/**
 * @param {Layer} layer
 * @param {Stroke[]} strokes
 */
function lines(layer, strokes) {
  return layer.selectAll("line").data(strokes).join("line").call(placeLine);
}

/**
 * @template {import("d3").BaseType} T
 * @param {import("d3").Selection<T, Stroke, SVGGElement, unknown>} line
 */
function placeLine(line) {
  line
    .attr("x1", ({ start }) => start.x)
    .attr("y1", ({ start }) => start.y)
    .attr("x2", ({ end }) => end.x)
    .attr("y2", ({ end }) => end.y);
}
