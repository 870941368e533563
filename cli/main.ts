#!/usr/bin/env node
import { createRequire } from "node:module";
import { BUNDLES } from "./bundles.js";

// Left alone, V8 lets garbage grow to four times what is live. That is quickest, but too much for a long command.
setTimeout(async () => (await import("node:v8")).setFlagsFromString("--heap-growing-percent=50"), 1000).unref();

const bundle = BUNDLES.find(({ commands }) => commands.test(process.argv[2] ?? ""));
createRequire(import.meta.url)(`./${bundle?.file}`);
