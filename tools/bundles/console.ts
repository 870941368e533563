import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { checkConsole } from "../check-console.js";

const root: string = fileURLToPath(new URL("../../../", import.meta.url));
const outdir: string = `${root}dist/web/console`;

checkConsole(root);

// Chunks are named by their content, so those of earlier builds would pile up.
rmSync(outdir, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: ["console/main.tsx", "console/styles/main.css", "console/index.html", "console/icon.svg"],
  entryNames: "[name]",
  loader: { ".html": "copy", ".svg": "copy" },
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  target: ["chrome123", "firefox121", "safari17.5"],
  minify: true,
  logLevel: "warning",
});
