// Makes a Node program's writes go wrong, from outside it: `node --require ./test/support/faults.cjs PROGRAM`.
// A step is a call of node:fs that changes the disk, counted from 1. FAULT says what happens:
//
//   kill:N     SIGKILL at step N, with half of the data written if that step writes any
//   full:N     from step N on, whatever needs room on the disk fails with ENOSPC
//   fail:N     step N alone fails with EIO
//   broken:N   every step from N on fails with EIO
//   stop:N     prints "stopped" to standard error before step N, and waits for standard input to close
//
// FAULT_LOG names a file that gets one line for each step. Run once with it alone to count the steps.

const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");

const [fault, number] = (process.env.FAULT ?? "").split(":");
const faultyStep = Number(number);
const log = process.env.FAULT_LOG && fs.openSync(process.env.FAULT_LOG, "a");
const { readFileSync, writeSync } = fs;

const WRITES_DATA = ["writeFileSync", "appendFileSync"];
const NEEDS_ROOM = [...WRITES_DATA, "mkdirSync", "mkdtempSync", "copyFileSync", "linkSync", "symlinkSync"];
const NEEDS_NO_ROOM = ["renameSync", "unlinkSync", "rmdirSync", "chmodSync", "chownSync", "truncateSync"];

let step = 0;
let isInsideStep = false;

function errorAt(name) {
  if (fault === "full" && step >= faultyStep && NEEDS_ROOM.includes(name)) return "ENOSPC";
  if ((fault === "fail" && step === faultyStep) || (fault === "broken" && step >= faultyStep)) return "EIO";
  return undefined;
}

function takeStep(name, real, args) {
  step++;
  if (log) writeSync(log, `${name} ${args[0]}\n`);
  if (fault === "stop" && step === faultyStep) {
    writeSync(2, "stopped\n");
    readFileSync(0);
  }
  const isKilled = fault === "kill" && step === faultyStep;
  const code = errorAt(name);
  if ((isKilled || code) && WRITES_DATA.includes(name)) {
    const data = Buffer.from(args[1]);
    real(args[0], data.subarray(0, data.length >> 1), args[2]);
  }
  if (isKilled) process.kill(process.pid, "SIGKILL");
  if (code) throw Object.assign(new Error(`${code}: ${name} '${args[0]}'`), { code, path: args[0] });
  return real(...args);
}

for (const name of [...NEEDS_ROOM, ...NEEDS_NO_ROOM]) {
  const real = fs[name];
  fs[name] = (...args) => {
    // A number is an open descriptor, such as standard output.
    if (isInsideStep || typeof args[0] === "number") return real(...args);
    isInsideStep = true;
    try {
      return takeStep(name, real, args);
    } finally {
      isInsideStep = false;
    }
  };
}

// Node's own `rmSync` is one opaque call. This one is made of steps, so that it can be stopped half way.
const realRemove = fs.rmSync;
fs.rmSync = (path, options) => {
  const status = fs.lstatSync(path, { throwIfNoEntry: false });
  if (!status || (status.isDirectory() && !options?.recursive)) return realRemove(path, options);
  if (!status.isDirectory()) return fs.unlinkSync(path);
  for (const name of fs.readdirSync(path)) fs.rmSync(`${path}/${name}`, options);
  return fs.rmdirSync(path);
};

syncBuiltinESMExports();
