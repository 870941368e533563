#!/usr/bin/env node
import { createRequire } from "node:module";
import { BUNDLES } from "./bundles.js";

const bundle = BUNDLES.find(({ commands }) => commands.includes(process.argv[2] ?? ""));
// Left alone, V8 lets garbage grow to four times what is live before it collects any.
if (!bundle || bundle.readsYears) (await import("node:v8")).setFlagsFromString("--heap-growing-percent=50");
if (bundle) createRequire(import.meta.url)(`./${bundle.file}`);
else await import("./run.js");
