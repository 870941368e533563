import { rmSync } from "node:fs";
import { isBuiltin } from "node:module";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";
import { ALIASES } from "./aliases.js";

// Built with the package, so that an app that uses the construct needs no bundler.
const inDist = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** An import of one of Node's modules loads all of its optional parts, and `require` loads none. */
const requiredBuiltins: Plugin = {
  name: "required-builtins",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[a-z_:/]+$/ }, ({ path, kind }) =>
      isBuiltin(path) && kind === "import-statement" ? { path, namespace: "builtin" } : undefined,
    );
    onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({ contents: `module.exports = require("${path}");` }));
  },
};

// Chunks are named by their content, so those of earlier builds would pile up.
rmSync(inDist("bundles"), { recursive: true, force: true });
await Promise.all(
  ["api", "operator-api", "workers"].map((name) =>
    build({
      entryPoints: { index: inDist(`lambdas/${name}.js`) },
      outdir: inDist(`bundles/${name}`),
      outExtension: { ".js": ".mjs" },
      bundle: true,
      // Apollo's reporting and most sources of credentials are loaded on demand, and so never.
      splitting: true,
      platform: "node",
      target: "node20",
      format: "esm",
      mainFields: ["module", "main"],
      alias: ALIASES,
      plugins: [requiredBuiltins],
      // Names are kept, so that a stack trace in the logs can be read without a source map.
      minifyWhitespace: true,
      minifySyntax: true,
      lineLimit: 200,
      banner: {
        js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
      },
      logLevel: "warning",
    }),
  ),
);
