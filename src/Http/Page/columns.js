// The table of a file's columns, in which choosing a response proposes a model.

import { find, make } from "./dom.js";

const MOST_TERMS_SPELT_OUT = 15;

const chooser = find("response", HTMLFieldSetElement);
const body = find("columns", HTMLTableSectionElement);
const formula = find("formula", HTMLTextAreaElement);
const family = find("family", HTMLSelectElement);

let isFamilyChosen = false;
family.onchange = () => {
  isFamilyChosen = true;
};

export function clearColumns() {
  isFamilyChosen = false;
  chooser.hidden = true;
  body.replaceChildren();
  formula.value = "";
}

/**
 * @param {Table} table
 * @returns {boolean} Whether the columns are new, and so the formula too.
 */
export function showColumns(table) {
  const isUnchanged = [...body.querySelectorAll("input")].map((radio) => radio.value).join() === termsOf(table).join();
  const chosen = isUnchanged ? body.querySelector("input:checked")?.getAttribute("value") : null;
  const first = table.columns.find((column) => table.formula.startsWith(`${column.term} ~`)) ?? table.columns[0];
  const rows = table.columns.map((column) => {
    const radio = make("input", { type: "radio", name: "response", value: column.term });
    radio.checked = column.term === (chosen ?? first.term);
    radio.onchange = () => propose(table, column);
    return make("tr", {}, make("td", {}, make("label", {}, radio, column.name)), make("td", {}, column.description));
  });
  body.replaceChildren(...rows);
  chooser.hidden = false;

  // Reading the same columns again must not undo the user's edits.
  if (!isUnchanged) propose(table, first);
  return !isUnchanged;
}

export function focusResponse() {
  const chosen = body.querySelector("input:checked");
  if (chosen instanceof HTMLElement) chosen.focus();
}

/** @param {Table} table */
function termsOf(table) {
  return table.columns.map((column) => column.term);
}

/**
 * @param {Table} table
 * @param {Column} response
 */
function propose(table, response) {
  const terms = table.columns.filter((column) => column.isPredictor && column !== response).map(({ term }) => term);
  const right = terms.length > MOST_TERMS_SPELT_OUT ? "." : terms.join(" + ") || "1";
  formula.value = `${response.term} ~ ${right}`;
  if (!isFamilyChosen) family.value = response.isBinary ? "binomial" : "";
}
