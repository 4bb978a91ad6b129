import { call, jobRoute } from "./api.js";
import { attempt, find, focusSection, hint, make, pause, showRows, time } from "./dom.js";
import { downloads, reportLink, standing } from "./status.js";

const PAGE_SIZE = 25;
const PATIENCE_MS = 1000;

const body = find("job-rows", HTMLTableSectionElement);
const problem = find("jobs-error", HTMLElement);
const newer = find("newer", HTMLButtonElement);
const older = find("older", HTMLButtonElement);

/** @type {string[]} The cursors of the pages after the first, up to the one shown. */
const cursors = [];
/** @type {Set<string>} The jobs whose status is on its way. */
const asked = new Set();
let latestRequest = 0;

export async function refreshJobs() {
  const request = ++latestRequest;
  const before = cursors.length > 0 ? `&before=${encodeURIComponent(cursors[cursors.length - 1])}` : "";
  /** @type {{jobs: JobStatus[], next?: string}} */
  const page = await call("GET", `/jobs?limit=${PAGE_SIZE}${before}`);
  const jobs = await Promise.all(page.jobs.map(live));
  if (request !== latestRequest) return;
  showRows(body, jobs.map(row));
  newer.hidden = cursors.length === 0;
  older.hidden = !page.next;
  newer.onclick = () => turnPage(() => cursors.pop());
  older.onclick = () => turnPage(() => cursors.push(page.next ?? ""));
}

/** @param {() => void} move */
function turnPage(move) {
  move();
  focusSection(body);
  newer.onclick = older.onclick = null;
  attempt(problem, refreshJobs);
}

/**
 * The list is as of the last checkpoints, and only a job itself knows what it is doing. One whose silo is silent must
 * not hold up the rest.
 * @param {JobStatus} listed
 * @returns {Promise<JobStatus>}
 */
async function live(listed) {
  if (listed.hasEnded || asked.has(listed.id)) return listed;
  asked.add(listed.id);
  /** @type {Promise<JobStatus>} */
  const asking = call("GET", jobRoute(listed.id));
  const answered = asking.catch(() => listed).finally(() => asked.delete(listed.id));
  const late = pause(PATIENCE_MS).then(() => listed);
  const job = await Promise.race([answered, late]);
  return { ...job, queuePosition: listed.queuePosition ?? job.queuePosition };
}

/** @param {JobStatus} job */
function row(job) {
  const report = job.state === "succeeded" ? [reportLink(job.id, "Report"), ...downloads(job)] : [];
  const cells = [[job.dataName ?? "", hint(job.id)], [job.command], [time(job.submitted)], standing(job), report];
  return { key: job.id, cells: [...cells, actions(job)] };
}

/** @param {JobStatus} job */
function actions(job) {
  const route = jobRoute(job.id);
  if (!job.hasEnded) return [button("Cancel", job, () => call("POST", `${route}/cancel`))];
  const remove = button("Delete", job, async () => {
    if (confirm(`Delete job ${job.id} and its report?`)) await call("DELETE", route);
  });
  if (job.state === "succeeded" || job.errorKind === "badInput") return [remove];
  return [button("Resume", job, () => call("POST", `${route}/resume`)), remove];
}

/**
 * @param {string} verb
 * @param {JobStatus} job
 * @param {() => Promise<unknown>} action
 */
function button(verb, job, action) {
  const onclick = () => attempt(problem, () => action().then(refreshJobs));
  return make("button", { type: "button", ariaLabel: `${verb} job ${job.id}`, onclick }, verb);
}
