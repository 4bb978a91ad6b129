import { call } from "./api.js";
import { count, find, make, showRows } from "./dom.js";

const body = find("silo-rows", HTMLTableSectionElement);

export async function refreshSilos() {
  /** @type {Silo[]} */
  const silos = await call("GET", "/silos");
  showRows(body, silos.map(row));
}

/** @param {Silo} silo */
function row({ address, version, threads = 0, busyCores = 0, jobs = 0, memoryBytes = 0 }) {
  if (!version) return { key: address, cells: [[address], ["No answer: frozen, or of release 1.0"], [], [], []] };
  const meter = make("meter", { max: threads, value: busyCores, ariaLabel: "Load" });
  const load = `${busyCores.toFixed(1)} cores busy, ${count(threads, "thread")}`;
  const memory = `${Math.round(memoryBytes / 2 ** 20).toLocaleString()} MB`;
  return { key: address, cells: [[address], [version], [meter, load], [String(jobs)], [memory]] };
}
