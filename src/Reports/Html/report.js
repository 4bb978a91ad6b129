/** @typedef {{x: number, y: number, rows: string[], text?: string}} Point */

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {Record<string, string>} */
const labels = JSON.parse(byId("labels").textContent);
const tip = byId("tip");
const chosenButton = byId("chosen");
const reachInPixels = 14;
/** @type {Map<Element, Point[]>} */
const pointsByPlot = new Map();
/** @type {string[]} */
let chosen = [];

const rowsOf = (/** @type {Element} */ element) => element.getAttribute("data-rows")?.split(" ") ?? [];
const nameOf = (/** @type {string} */ row) => (labels[row] ? `${row} (${labels[row]})` : row);

/**
 * A plot's points, read from its markup when first needed so that a large page opens at once.
 * @param {Element} svg
 */
function pointsOf(svg) {
  if (!pointsByPlot.has(svg)) {
    const fromPaths = [...svg.querySelectorAll("path[data-rows]")].flatMap((path) => {
      const rows = rowsOf(path);
      const moves = [...(path.getAttribute("d") ?? "").matchAll(/M(\S+) (\S+?)h/g)];
      return moves.map(([, x, y], index) => ({ x: +x, y: +y, rows: [rows[index]] }));
    });
    const dots = [...svg.querySelectorAll("circle")].filter((circle) => "tip" in circle.dataset);
    const fromDots = dots.map((dot) => ({
      x: dot.cx.baseVal.value,
      y: dot.cy.baseVal.value,
      rows: rowsOf(dot),
      text: dot.dataset.tip,
    }));
    pointsByPlot.set(svg, [...fromPaths, ...fromDots]);
  }
  return pointsByPlot.get(svg) ?? [];
}

/**
 * @param {Element} svg
 * @param {Point} point
 * @param {string} style
 */
function ring(svg, point, style) {
  const circle = document.createElementNS(svg.namespaceURI, "circle");
  const attributes = { class: style, cx: point.x, cy: point.y, r: 7 };
  for (const [name, value] of Object.entries(attributes)) circle.setAttribute(name, String(value));
  svg.append(circle);
}

/** @param {string} selector */
function removeAll(selector) {
  for (const element of document.querySelectorAll(selector)) element.remove();
}

/**
 * What is under the pointer in a figure: a tile, the nearest point, or the binned bulk.
 * @param {MouseEvent} event
 * @returns {{rows: string[], text?: string, svg?: Element, point?: Point} | null}
 */
function pointedAt(event) {
  if (!(event.target instanceof SVGElement)) return null;
  const svg = event.target.closest(".canvas > svg");
  if (!(svg instanceof SVGSVGElement)) return null;
  if (event.target.matches("rect[data-tip]")) return { rows: rowsOf(event.target), text: event.target.dataset.tip };
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()?.inverse());
  const onBins = event.target.matches(".bins");
  let nearest = null,
    least = onBins ? 4 : reachInPixels;
  for (const point of pointsOf(svg)) {
    const distance = Math.hypot(point.x - at.x, point.y - at.y);
    if (distance <= least) [nearest, least] = [point, distance];
  }
  if (nearest)
    return { svg, point: nearest, rows: nearest.rows, text: nearest.text ?? `Row ${nameOf(nearest.rows[0])}` };
  return onBins ? { rows: [], text: "Several rows; the per-row file has each" } : null;
}

/** @param {MouseEvent} event */
function showTip(event) {
  const target = pointedAt(event);
  removeAll(".pointed");
  tip.hidden = !target;
  if (!target) return;
  if (target.svg && target.point) ring(target.svg, target.point, "pointed");
  tip.textContent = target.text ?? "";
  tip.style.left = "0";
  const rightmost = document.documentElement.clientWidth - tip.offsetWidth - 4;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 12, rightmost))}px`;
  tip.style.top = `${Math.max(0, event.clientY - tip.offsetHeight - 10)}px`;
}

/** @param {string[]} rows */
function choose(rows) {
  chosen = rows.join() === chosen.join() ? [] : rows;
  const isChosen = (/** @type {string} */ row) => chosen.includes(row);
  removeAll(".mark");
  for (const element of document.querySelectorAll("tr[data-rows], rect[data-rows]")) {
    element.classList.toggle("chosen", rowsOf(element).some(isChosen));
  }
  for (const svg of document.querySelectorAll(".plot .canvas > svg")) {
    for (const point of pointsOf(svg)) if (point.rows.some(isChosen)) ring(svg, point, "mark");
  }
  chosenButton.hidden = chosen.length === 0;
  chosenButton.textContent = `Marked: ${chosen.length === 1 ? "row" : "rows"} ${chosen.map(nameOf).join(", ")} ✕`;
}

/** @param {HTMLTableCellElement} heading */
function sort(heading) {
  const rising = heading.getAttribute("aria-sort") !== "ascending";
  const body = heading.closest("table")?.tBodies[0];
  if (!body) return;
  for (const other of heading.parentElement?.children ?? []) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
  body.append(
    ...[...body.rows].sort((a, b) => {
      const [x, y] = [a, b].map((row) => row.cells[heading.cellIndex]);
      const [xKey, yKey] = [x.dataset.sort, y.dataset.sort];
      // Undefined values go last either way.
      if ((xKey === undefined) !== (yKey === undefined)) return xKey === undefined ? 1 : -1;
      const byText = () => x.textContent.localeCompare(y.textContent, undefined, { numeric: true });
      const order = xKey === undefined ? byText() : Math.sign(Number(xKey) - Number(yKey)) || 0;
      return rising ? order : -order;
    }),
  );
}

document.addEventListener("pointermove", showTip);
document.addEventListener("scroll", () => {
  tip.hidden = true;
});
document.addEventListener("click", (event) => {
  showTip(event);
  if (!(event.target instanceof Element)) return;
  const heading = event.target.closest("th"),
    line = event.target.closest("tr[data-rows]");
  const rows = line ? rowsOf(line) : (pointedAt(event)?.rows ?? []);
  if (heading) sort(heading);
  else if (event.target === chosenButton || rows.length > 0) choose(rows);
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") choose([]);
  const { target } = event;
  if (event.key === "Enter" && target instanceof Element && target.matches("tr[data-rows]")) choose(rowsOf(target));
});
