// For each of `BUNDLES`, the command line with those commands' code, as one file.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";
import { BUNDLES } from "../../cli/bundles.js";

const inCli = (name: string): string => fileURLToPath(new URL(`../../cli/${name}`, import.meta.url));

const onlyWhatIsUsed = (modules: string[]): Plugin => ({
  name: "only-what-is-used",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ kind, importer, path }) => {
      const isCommand = kind === "dynamic-import" && importer.endsWith("commands.js");
      return isCommand && !modules.includes(path) ? { external: true } : undefined;
    });
    // Commander loads this, and with it the network's modules, for subcommands that are other programs.
    onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes("commander") ? { path, namespace: "unused" } : undefined,
    );
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
    // date-fns-tz reads the time zones as it loads, and few questions need them.
    onLoad({ filter: /./, namespace: "on-first-use" }, ({ path }) => ({
      contents: `export const fromZonedTime = (...values) => require("${path}").fromZonedTime(...values);`,
      resolveDir: inCli(""),
    }));
    onResolve({ filter: /^date-fns-tz\/fromZonedTime$/, namespace: "file" }, ({ path }) => ({
      path,
      namespace: "on-first-use",
    }));
    // A module finds its neighbours, such as a worker's file, from where it was.
    onLoad({ filter: /\.js$/, namespace: "file" }, ({ path }) => {
      const place = JSON.stringify(relative(inCli(""), path));
      const url = `require("node:url").pathToFileURL(require("node:path").join(__dirname, ${place}))`;
      return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", url) };
    });
  },
});

for (const { file, modules } of BUNDLES)
  await build({
    entryPoints: [inCli("run.js")],
    outfile: inCli(file),
    bundle: true,
    platform: "node",
    target: "node20",
    // CommonJS, in which a package is loaded only when the code that needs it runs.
    format: "cjs",
    external: ["@aws-sdk/*", "classic-level", "libsql"],
    plugins: [onlyWhatIsUsed(modules)],
    logLevel: "warning",
  });
