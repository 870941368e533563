// Runs after the compiler.
import { chmodSync } from "node:fs";
import "./bundles/command.js";
import "./bundles/console.js";
import "./bundles/lambdas.js";

chmodSync(new URL("../cli/main.js", import.meta.url), 0o755);
