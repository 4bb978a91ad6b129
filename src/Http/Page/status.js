import { fileAddress } from "./api.js";
import { hint, make } from "./dom.js";

const REPORT = "report.html";

/** @param {JobState} state */
export function stateName(state) {
  return make("span", { className: state }, state[0].toUpperCase() + state.slice(1));
}

/**
 * Where a job stands, with its progress or the reason that it waits or failed.
 * @param {JobStatus} job
 */
export function standing(job) {
  if (job.hasEnded) return [stateName(job.state), hint(job.error)];
  const notices = job.notices.map(hint);
  if (job.state === "queued") {
    const place = job.queuePosition ? `, number ${job.queuePosition} in line` : "";
    return [stateName(job.state), place, hint(job.activity), ...notices];
  }
  // Reading the data and writing the report have no measure.
  const bar = make("progress", { ariaLabel: "Progress" });
  if (job.progress > 0) bar.value = job.progress;
  const share = job.progress > 0 ? `, ${Math.floor(100 * job.progress)}%` : "";
  const left = job.secondsRemaining ? `, about ${duration(job.secondsRemaining)} left` : "";
  const doing = hint(job.activity && job.activity + left);
  return [bar, stateName(job.state), share, doing, ...notices];
}

/**
 * @param {string} id
 * @param {string} text
 */
export function reportLink(id, text) {
  return make("a", { href: fileAddress(id, REPORT), target: "_blank" }, text);
}

/** @param {JobStatus} job */
export function reportFrame(job) {
  return make("iframe", { src: fileAddress(job.id, REPORT), title: "The report" });
}

/**
 * Links to the files that are for other programs.
 * @param {JobStatus} job
 */
export function downloads(job) {
  return job.files
    .filter((file) => file !== REPORT && file !== "summary.txt")
    .map((file) => make("a", { href: fileAddress(job.id, file), download: file }, file));
}

/** @param {number} seconds */
function duration(seconds) {
  if (seconds < 120) return `${Math.ceil(seconds)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}
