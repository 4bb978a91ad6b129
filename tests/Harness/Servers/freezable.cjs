// Loaded into Azurite: while the file FREEZE_FLAG exists, its only thread stands still and its sockets fill.
//
// SIGSTOP would do the same, but when a shell exits, the system hangs up on every job of it that has a stopped
// process. Node dies of that even under nohup, so a test run that was left in the background lost its store.
const { existsSync, writeFileSync } = require("node:fs");

const flag = process.env.FREEZE_FLAG;
const never = new Int32Array(new SharedArrayBuffer(4));

setInterval(() => {
  if (!existsSync(flag)) return;
  writeFileSync(`${flag}.seen`, "");
  while (existsSync(flag)) Atomics.wait(never, 0, 0, 50);
}, 50).unref();
