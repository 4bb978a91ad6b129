// Signs in where the server asks for that, then keeps the page up to date.

import { offerAnalysis } from "./analyse.js";
import { call, hasToken, Problem, rememberToken } from "./api.js";
import { attempt, find, pause } from "./dom.js";
import { refreshJobs } from "./jobs.js";
import { refreshSchedules } from "./schedules.js";
import { refreshSilos } from "./silos.js";

const PASS_RENEWAL_MS = 3_600_000;

const main = find("main", HTMLElement);
const sections = find("sections", HTMLElement);
const offline = find("offline", HTMLElement);
const signIn = find("sign-in", HTMLFormElement);
const token = find("token", HTMLInputElement);

/** @type {Map<() => Promise<unknown>, string>} Why each refresh failed last time, if it did. */
const faults = new Map();

/** Links to reports cannot carry the token, so the server gives a cookie for them. */
async function renewPass() {
  if (hasToken()) await call("POST", "/pass");
}

/** @param {boolean} isNeeded */
function askForToken(isNeeded) {
  [signIn.hidden, main.hidden, sections.hidden] = [!isNeeded, isNeeded, isNeeded];
  if (isNeeded) token.focus();
}

async function open() {
  offerAnalysis(await call("GET", "/server"));
  await renewPass();
  askForToken(false);
  faults.clear();
  await Promise.all([refreshJobs, refreshSchedules, refreshSilos].map(refresh));
}

/** @param {() => Promise<unknown>} update */
async function refresh(update) {
  try {
    await update();
    faults.delete(update);
  } catch (error) {
    if (error instanceof Problem && error.takesToken) askForToken(true);
    else faults.set(update, error instanceof Error ? error.message : String(error));
  }
  const [fault = ""] = faults.values();
  if (offline.textContent !== fault) offline.textContent = fault;
}

/**
 * @param {() => Promise<unknown>} update
 * @param {number} milliseconds From the end of one refresh to the next.
 */
async function repeat(update, milliseconds) {
  for (;;) {
    await pause(milliseconds);
    if (!main.hidden && (!document.hidden || update === renewPass)) await refresh(update);
  }
}

signIn.addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(find("sign-in-error", HTMLElement), async () => {
    if (!/^[!-~]+$/.test(token.value.trim())) throw new Error("A token has only letters, digits and signs of ASCII.");
    rememberToken(token.value.trim());
    token.value = "";
    await open();
    find("file", HTMLElement).focus();
  });
});

repeat(refreshJobs, 1000);
repeat(refreshSchedules, 3000);
repeat(refreshSilos, 3000);
repeat(renewPass, PASS_RENEWAL_MS);
while (main.hidden && signIn.hidden) {
  await refresh(open);
  await pause(2000);
}
