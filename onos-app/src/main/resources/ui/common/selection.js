/** What is selected. It lives in the address, so that selecting is following a link, and Back and bookmarks work. */

/** @typedef {"flow" | "port" | "switch"} Kind */
/** @typedef {{kind: Kind, id: string}} Selection */

/** @type {Kind[]} */
const KINDS = ["flow", "port", "switch"];

/** An empty fragment would scroll to the top. */
export const NOTHING = "#overview";

/** @type {(kind: Kind, id: string) => string} */
export const addressOf = (kind, id) => `#${new URLSearchParams({ [kind]: id })}`;

/** @returns {Selection | null} */
export function selection() {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const kind = KINDS.find((each) => fragment.get(each));
  return kind ? { kind, id: fragment.get(kind) ?? "" } : null;
}

/** @param {Kind} kind */
export function selected(kind) {
  const current = selection();
  return current?.kind === kind ? current.id : null;
}

/** @param {() => void} listener */
export function onSelection(listener) {
  window.addEventListener("hashchange", listener);
}
