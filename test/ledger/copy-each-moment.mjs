// Loaded before a command: copies the folder WATCHED into MOMENTS before each call that changes a file.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const { WATCHED, MOMENTS } = process.env;
let moment = 100;

for (const name of ["mkdirSync", "copyFileSync", "renameSync", "rmSync", "fsyncSync", "writeSync"]) {
  const call = fs[name];
  fs[name] = (...args) => {
    // By another process: closing a file here would release the command's locks on it.
    execFileSync("cp", ["-R", WATCHED, `${MOMENTS}/${moment++}`]);
    return call(...args);
  };
}
syncBuiltinESMExports();
