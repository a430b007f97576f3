/** Why a request was refused. */
/** @import {Reason} from "../common/types.js" */
import { el } from "../common/dom.js";
import { link, name } from "../common/widgets.js";

/** @type {(reason: Reason, ...actions: Node[]) => HTMLElement} */
export function reasonView({ message, port, flow }, ...actions) {
  return el(
    "div",
    {},
    el("p", {}, name(message)),
    el(
      "p",
      { class: "bar" },
      ...actions,
      port && link("port", port, "Show the port"),
      flow && link("flow", flow, "Show the flow"),
    ),
  );
}
