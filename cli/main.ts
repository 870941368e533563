#!/usr/bin/env node
import { createRequire } from "node:module";
import { BUNDLES } from "./bundles.js";

// An import of one of Node's modules would load all of its optional parts.
const load = createRequire(import.meta.url);
const bundle = BUNDLES.find(({ commands }) => commands.test(process.argv[2] ?? ""));
if (bundle !== BUNDLES[0]) {
  const { setFlagsFromString } = load("node:v8") as typeof import("node:v8");
  // Left alone, V8 lets garbage grow to four times what is live before it collects any.
  setFlagsFromString("--heap-growing-percent=50");
}
if (bundle) load(`./${bundle.file}`);
else await import("./run.js");
