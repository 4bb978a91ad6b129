// From a file to its report.

import { call, jobRoute, Problem } from "./api.js";
import { clearColumns, focusResponse, showColumns } from "./columns.js";
import { attempt, find, make } from "./dom.js";
import { parseOptions } from "./options.js";
import { downloads, reportFrame, reportLink, standing } from "./status.js";

const picker = find("file", HTMLInputElement);
const reading = find("reading", HTMLElement);
const form = find("model", HTMLFormElement);
const formula = find("formula", HTMLTextAreaElement);
const family = find("family", HTMLSelectElement);
const command = find("command", HTMLSelectElement);
const options = find("options", HTMLInputElement);
const problem = find("analyse-error", HTMLElement);
const outcome = find("outcome", HTMLElement);

/** @type {{file: File, data?: string, readWith?: string} | undefined} The file chosen last. */
let current;
/** @type {string | undefined} The job whose outcome is shown. */
let followed;
let isSubmitting = false;

/** @param {Server} server */
export function offerAnalysis(server) {
  /** @param {File | undefined} file */
  const take = (file) => file && attempt(problem, () => upload(file, server));
  picker.onchange = () => take(picker.files?.[0]);
  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  };
  document.ondragleave = () => document.body.classList.remove("dragging");
  document.ondrop = (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    document.body.classList.remove("dragging");
    picker.files = event.dataTransfer.files;
    take(picker.files[0]);
  };
  options.onchange = () => attempt(problem, () => preview(server));
  formula.onkeydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    form.requestSubmit();
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    if (!isSubmitting) attempt(problem, () => submit(server));
  };
}

/**
 * @param {File} file
 * @param {Server} server
 */
async function upload(file, server) {
  const chosen = { file };
  [current, followed, form.hidden, options.value, reading.textContent] = [chosen, undefined, true, "", ""];
  clearColumns();
  outcome.replaceChildren();
  if (file.size === 0) throw new Error(`${file.name} is empty.`);
  if (server.maxUploadBytes && file.size > server.maxUploadBytes)
    throw new Error(`${file.name} is larger than the ${server.maxUploadBytes / 2 ** 20} MB that this server takes.`);
  reading.textContent = `Sending ${file.name}…`;
  /** @type {Promise<{data: string}>} */
  const sending = call("POST", "/uploads", file);
  const { data } = await sending.finally(() => reading.replaceChildren());
  if (current !== chosen) return;
  current.data = data;
  await preview(server);
  focusResponse();
}

/**
 * Shows the columns, unless they are shown as the options now read them. If that fails the form still appears, since
 * an option may be the cure.
 * @param {Server} server
 */
async function preview(server) {
  const [chosen, { input }] = [current, parseOptions(options.value, server.jobSchema)];
  const readWith = JSON.stringify(input ?? {});
  if (!chosen?.data || chosen.readWith === readWith) return;
  chosen.readWith = readWith;
  reading.textContent = `Reading ${chosen.file.name}…`;
  try {
    /** @type {Table} */
    const table = await call("POST", "/columns", { data: chosen.data, input });
    if (current !== chosen) return;
    showColumns(table);
    const size = `${table.rows.toLocaleString()} rows and ${table.columns.length.toLocaleString()} columns`;
    reading.textContent = [`${chosen.file.name} has ${size}.`, ...table.notes].join(" ");
  } catch (error) {
    if (current !== chosen) return;
    [chosen.readWith, reading.textContent] = [undefined, ""];
    throw error;
  } finally {
    if (current === chosen) form.hidden = false;
  }
}

/** @param {Server} server */
async function submit(server) {
  const given = parseOptions(options.value, server.jobSchema);
  const model = { family: family.value || undefined, ...Object(given.model) };
  const what = { command: command.value, data: current?.data, dataName: current?.file.name, formula: formula.value };
  outcome.replaceChildren();
  isSubmitting = true;
  /** @type {Promise<{id: string}>} */
  const submitting = call("POST", "/jobs", { ...what, ...given, model });
  const { id } = await submitting.finally(() => {
    isSubmitting = false;
  });
  followed = id;
  const job = await follow(id);
  if (!job) return;
  outcome.replaceChildren();
  if (job.state !== "succeeded") throw new Error(job.error ?? "The job was cancelled. It can be resumed below.");
  const link = reportLink(id, "Open the report in its own tab");
  outcome.append(make("p", {}, link, ...downloads(job).flatMap((file) => [" · ", file])), reportFrame(job));
  link.focus({ preventScroll: true });
  outcome.scrollIntoView();
}

/**
 * Shows the job's progress, and returns it once it has ended, or nothing if the user has moved on.
 * @param {string} id
 */
async function follow(id) {
  while (followed === id) {
    try {
      /** @type {JobStatus} */
      const job = await call("GET", `${jobRoute(id)}?wait=0.5`);
      if (followed !== id) break;
      if (job.hasEnded) return job;
      outcome.replaceChildren(make("div", {}, ...standing(job)));
    } catch (error) {
      // The job outlasts an outage, and so does the wait for it.
      if (!(error instanceof Problem && [0, 503].includes(error.status))) throw error;
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }
  return undefined;
}
