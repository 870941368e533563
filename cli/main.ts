#!/usr/bin/env node
import { createRequire } from "node:module";

// Loading some eighty modules takes longer than answering, so the questions that scripts ask in a loop run from one
// file: the same code, joined by `tools/bundles/command.ts`.
const QUICK = ["increment", "facts", "explain"];

if (QUICK.includes(process.argv[2] ?? "")) createRequire(import.meta.url)("./quick.cjs");
else {
  // Left alone, V8 lets garbage grow to four times what is live before it collects any.
  (await import("node:v8")).setFlagsFromString("--heap-growing-percent=50");
  await import("./run.js");
}
