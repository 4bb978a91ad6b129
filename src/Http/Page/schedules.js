import { call } from "./api.js";
import { attempt, find, hint, make, showRows, time } from "./dom.js";
import { reportLink, stateName } from "./status.js";

const RUNS_SHOWN = 3;

const body = find("schedule-rows", HTMLTableSectionElement);
const problem = find("schedules-error", HTMLElement);

export async function refreshSchedules() {
  /** @type {Schedule[]} */
  const schedules = await call("GET", "/schedules");
  showRows(body, schedules.map(row));
}

/** @param {Schedule} schedule */
function row(schedule) {
  const { name, cron, timeZone, next, runs, warning, keepRuns = RUNS_SHOWN } = schedule;
  const route = `/schedules/${encodeURIComponent(name)}/run`;
  const onclick = () => attempt(problem, () => call("POST", route).then(refreshSchedules));
  const latest = runs.slice(0, RUNS_SHOWN).map((run, age) => item(run, age < keepRuns));
  return {
    key: name,
    cells: [
      [name],
      [make("code", {}, cron), hint(timeZone), hint(warning)],
      [next ? time(next) : "Never"],
      [latest.length > 0 ? make("ul", {}, ...latest) : "None yet"],
      [make("button", { type: "button", ariaLabel: `Run now: ${name}`, onclick }, "Run now")],
    ],
  };
}

/**
 * @param {ScheduleRun} run
 * @param {boolean} isKept
 */
function item(run, isKept) {
  const outcome = run.state === "succeeded" && isKept ? reportLink(run.jobId, "Report") : stateName(run.state);
  return make("li", {}, time(run.due), " ", outcome, " ", run.error ?? run.changes?.summary ?? "");
}
