#!/usr/bin/env node
import { createRequire } from "node:module";
import { BUNDLES } from "./bundles.js";

const load = createRequire(import.meta.url);
const tune = (flag: string): void => (load("node:v8") as typeof import("node:v8")).setFlagsFromString(flag);
const command = process.argv[2] ?? "";

// Left alone, V8 lets garbage grow to four times what is live. That is quickest, until much is live.
const watch = setInterval(() => {
  if (process.memoryUsage().heapUsed < 80e6) return;
  clearInterval(watch);
  tune("--heap-growing-percent=50");
}, 200).unref();

// Deciding runs much code briefly, and a fifth of its time would go to optimizing that. Later releases lack the flag.
if (/^(run|rerun|status|verify|restore|report|example)$/.test(command) && process.version.startsWith("v20.")) {
  tune("--interrupt-budget=2000000");
}

load(`./${BUNDLES.find(({ commands }) => commands.test(command))?.file}`);
