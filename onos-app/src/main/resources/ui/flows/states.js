/** How each state of a flow looks. */
/** @import {FlowState} from "../common/types.js" */
/** @import {Tone} from "../common/widgets.js" */

/** @type {Record<FlowState, Tone>} */
export const TONES = {
  lost: "bad",
  failed: "bad",
  "at-risk": "warn",
  recovering: "warn",
  installing: "wait",
  installed: "good",
};

/** The worst first. */
export const STATES = /** @type {FlowState[]} */ (Object.keys(TONES));
