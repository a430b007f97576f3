/** Whether every promise is safe, in one sentence. */
/** @import {Check} from "../common/types.js" */
/** @import {Tone} from "../common/widgets.js" */
import { count, whole } from "../common/units.js";
import { STATES } from "./states.js";

/** @type {(check: Check) => {tone: Tone, text: string}} */
export function verdictOf({ flows, findings }) {
  const total = STATES.reduce((sum, state) => sum + flows[state], 0);
  const broken = total - flows.installed - flows.installing;
  if (broken > 0) {
    return { tone: "bad", text: `No guarantee for ${whole(broken)} of ${count(total, "flow")}` };
  }
  if (findings.length > 0) {
    return { tone: "warn", text: `Guarantees are in doubt: ${count(findings.length, "finding")}` };
  }
  if (flows.installing > 0) {
    return { tone: "wait", text: `Waiting for the switches to confirm ${count(flows.installing, "flow")}` };
  }
  return total === 0 ? { tone: "wait", text: "No flow is admitted" } : { tone: "good", text: "Every promise is safe" };
}
