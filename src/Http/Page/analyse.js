// The form that leads from a file to a job.

import { call } from "./api.js";
import { focusResponse } from "./columns.js";
import { attempt, find } from "./dom.js";
import { parseOptions } from "./options.js";
import { clearOutcome, follow } from "./outcome.js";
import { Source } from "./source.js";

/** @type {Record<string, string>} What a question needs beyond a formula. */
const ADVICE = {
  fragility: "Name one in the options, as in --coefficient age.",
  twoway: "For a wide table, leave the formula empty.",
};

const picker = find("file", HTMLInputElement);
const form = find("model", HTMLFormElement);
const formula = find("formula", HTMLTextAreaElement);
const family = find("family", HTMLSelectElement);
const command = find("command", HTMLSelectElement);
const options = find("options", HTMLInputElement);
const problem = find("analyse-error", HTMLElement);

/** @type {Source | undefined} */
let source;
let isSubmitting = false;

/** @param {Server} server */
export function offerAnalysis(server) {
  /** @param {File | undefined} file */
  const take = (file) => file && attempt(problem, () => choose(file, server));
  const reread = async () => source?.preview(parseOptions(options.value, server.jobSchema).input);

  // Otherwise choosing a file again, once it has been corrected, would be no change.
  picker.onclick = () => {
    picker.value = "";
  };
  picker.onchange = () => take(picker.files?.[0]);
  acceptDrops((files) => {
    picker.files = files;
    take(files[0]);
  });
  options.onchange = () => attempt(problem, reread);
  command.onchange = () => {
    formula.required = command.value !== "twoway";
    find("command-help", HTMLElement).textContent = ADVICE[command.value] ?? "";
  };
  formula.onkeydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    form.requestSubmit();
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    if (!isSubmitting && source) attempt(problem, submit.bind(null, source, server));
  };
}

/** @param {(files: FileList) => void} take */
function acceptDrops(take) {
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
    take(event.dataTransfer.files);
  };
}

/**
 * @param {File} file
 * @param {Server} server
 */
async function choose(file, server) {
  source?.abandon();
  const chosen = new Source(file);
  [source, form.hidden, options.value] = [chosen, true, ""];
  clearOutcome();
  await chosen.upload(server.maxUploadBytes);

  // The form appears even if the file cannot be read, since an option may be the cure.
  await chosen.preview(undefined).finally(() => {
    form.hidden &&= chosen.isAbandoned;
  });
  focusResponse();
}

/**
 * @param {Source} chosen
 * @param {Server} server
 */
async function submit(chosen, server) {
  const given = parseOptions(options.value, server.jobSchema);
  isSubmitting = true;
  try {
    // If the data cannot be read, the job says so too.
    if (await chosen.preview(given.input).catch(() => false))
      throw new Error("With these options the file has other columns. Check the formula, then analyse again.");
    if (chosen.isAbandoned) return;
    const model = { family: family.value || undefined, ...Object(given.model) };
    const what = { command: command.value, data: chosen.data, dataName: chosen.file.name };
    clearOutcome();
    /** @type {{id: string}} */
    const { id } = await call("POST", "/jobs", { ...what, formula: formula.value.trim(), ...given, model });
    if (!chosen.isAbandoned) attempt(problem, () => follow(id));
  } finally {
    isSubmitting = false;
  }
}
