import assert from "node:assert/strict";
import { test } from "node:test";
import { verdictOf } from "../../main/resources/ui/flows/verdict.js";

const NONE = { installing: 0, installed: 0, "at-risk": 0, recovering: 0, lost: 0, failed: 0 };
const SOME = { ...NONE, installed: 1999 };

test("promises are safe only if every flow is installed and nothing is in doubt", () => {
  const doubt = { kind: "rate", subject: "s1/1", message: "is only reported" };

  assert.equal(verdictOf({ flows: SOME, findings: [] }).tone, "good");
  assert.equal(verdictOf({ flows: SOME, findings: [doubt] }).tone, "warn");
  assert.equal(verdictOf({ flows: { ...SOME, installing: 1 }, findings: [] }).tone, "wait");
  assert.equal(verdictOf({ flows: NONE, findings: [] }).text, "No flow is admitted");
});

for (const state of ["at-risk", "recovering", "lost", "failed"]) {
  test(`one flow that is ${state} decides the verdict`, () => {
    assert.deepEqual(verdictOf({ flows: { ...SOME, [state]: 1 }, findings: [] }), {
      tone: "bad",
      text: "No guarantee for 1 of 2,000 flows",
    });
  });
}
