// The job that the user submitted last, from its progress to its report.

import { call, jobRoute, Problem } from "./api.js";
import { attempt, find, make, pause } from "./dom.js";
import { downloads, reportFrame, reportLink, standing } from "./status.js";

// The job outlasts an outage and a change of token, and so does the wait for it.
const PASSING_STATUSES = [0, 401, 503];

const outcome = find("outcome", HTMLElement);
const problem = find("analyse-error", HTMLElement);

/** @type {string | undefined} */
let followed;

export function clearOutcome() {
  followed = undefined;
  outcome.replaceChildren();
}

/** @param {string} id */
export async function follow(id) {
  followed = id;
  const [state, action] = [make("div", {}), make("button", { type: "button" }, "Cancel")];
  outcome.replaceChildren(state, action);
  for (let job = await statusOf(id); job; job = await statusOf(id)) {
    if (job.state === "succeeded") return showReport(job);
    if (job.errorKind === "badInput") {
      clearOutcome();
      throw new Error(job.error);
    }
    const verb = job.hasEnded ? "Resume" : "Cancel";
    state.replaceChildren(...standing(job));
    action.textContent = verb;
    action.onclick = () => attempt(problem, () => call("POST", `${jobRoute(id)}/${verb.toLowerCase()}`));
    if (job.hasEnded) await pause(1000);
  }
}

/**
 * The job's next status, or nothing once it has been deleted or the user has moved on.
 * @param {string} id
 * @returns {Promise<JobStatus | undefined>}
 */
async function statusOf(id) {
  while (followed === id) {
    try {
      /** @type {JobStatus} */
      const job = await call("GET", `${jobRoute(id)}?wait=0.5`);
      if (followed === id) return job;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (error.status === 404 && followed === id) clearOutcome();
      else if (PASSING_STATUSES.includes(error.status)) await pause(1000);
      else throw error;
    }
  }
  return undefined;
}

/** @param {JobStatus} job */
function showReport(job) {
  const link = reportLink(job.id, "Open the report in its own tab");
  const others = [...downloads(job), make("a", { href: "#jobs" }, "Skip to the jobs")];
  outcome.replaceChildren(make("p", {}, link, ...others.flatMap((other) => [" · ", other])), reportFrame(job));
  link.focus({ preventScroll: true });
  outcome.scrollIntoView();
}
