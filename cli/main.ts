#!/usr/bin/env node
import { createRequire } from "node:module";
import { BUNDLES } from "./bundles.js";

// Left alone, V8 lets garbage grow to four times what is live. That is quickest, until much is live.
const watch = setInterval(async () => {
  if (process.memoryUsage().heapUsed < 80e6) return;
  clearInterval(watch);
  (await import("node:v8")).setFlagsFromString("--heap-growing-percent=50");
}, 200).unref();

const bundle = BUNDLES.find(({ commands }) => commands.test(process.argv[2] ?? ""));
createRequire(import.meta.url)(`./${bundle?.file}`);
