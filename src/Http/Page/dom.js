/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page lacks #${id}.`);
  return found;
}

/** @typedef {Node | string} Content */

/**
 * An element. Strings become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {Content[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string | undefined} text */
export function hint(text) {
  return text ? make("p", { className: "hint" }, text) : "";
}

/** @param {string} moment An ISO time, which is shown in the reader's own zone. */
export function time(moment) {
  const shown = new Date(moment).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  return make("time", { dateTime: moment }, shown);
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number.toLocaleString()} ${noun}${number === 1 ? "" : "s"}`;
}

/** @param {number} milliseconds */
export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * Does something, and says in the given place why if it fails, unless it was abandoned.
 * @param {HTMLElement} place
 * @param {() => Promise<unknown>} action
 */
export async function attempt(place, action) {
  place.textContent = "";
  try {
    await action();
  } catch (error) {
    if (error instanceof DOMException && error.name === "AbortError") return;
    place.textContent = error instanceof Error ? error.message : String(error);
  }
}

/**
 * Brings a table up to date, touching only the cells that differ, so that focus and selection outlast a refresh.
 * @param {HTMLTableSectionElement} body
 * @param {{key: string, cells: Content[][]}[]} rows
 */
export function showRows(body, rows) {
  const existing = new Map([...body.rows].map((row) => [row.dataset.key, row]));
  const keys = new Set(rows.map((row) => row.key));
  for (const [key, row] of existing) {
    if (keys.has(key ?? "")) continue;
    if (row.contains(document.activeElement)) focusSection(row);
    row.remove();
  }
  rows.forEach(({ key, cells }, place) => {
    const row = existing.get(key) ?? make("tr", {}, ...cells.map(() => make("td", {})));
    row.dataset.key = key;
    if (body.rows[place] !== row) body.insertBefore(row, body.rows[place] ?? null);
    for (const [column, content] of cells.entries()) replaceCell(row.cells[column], make("td", {}, ...content));
  });
}

/**
 * Keeps the keyboard's place when the element that has the focus is about to go.
 * @param {HTMLElement} leaving
 */
export function focusSection(leaving) {
  leaving.closest("section")?.focus({ preventScroll: true });
}

/**
 * @param {HTMLElement} old
 * @param {HTMLElement} fresh
 */
function replaceCell(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  const hadFocus = old.contains(document.activeElement);
  old.replaceWith(fresh);
  const control = fresh.querySelector("a, button");
  if (hadFocus && control instanceof HTMLElement) control.focus({ preventScroll: true });
}
