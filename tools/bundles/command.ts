// The command line with the code of `asking/classes.ts`, as one file that `cli/main.ts` runs for those commands.
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";

const inCli = (name: string): string => fileURLToPath(new URL(`../../cli/${name}`, import.meta.url));

const onlyWhatIsUsed: Plugin = {
  name: "only-what-is-used",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ kind, importer, path }) => {
      const isCommand = kind === "dynamic-import" && importer.endsWith("commands.js");
      return isCommand && path !== "./classes.js" ? { external: true } : undefined;
    });
    // Commander loads this, and with it the network's modules, for subcommands that are other programs.
    onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes("commander") ? { path, namespace: "unused" } : undefined,
    );
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

await build({
  entryPoints: [inCli("run.js")],
  outfile: inCli("quick.cjs"),
  bundle: true,
  platform: "node",
  target: "node20",
  // CommonJS, in which a package is loaded only when the code that needs it runs.
  format: "cjs",
  external: ["@aws-sdk/*", "classic-level", "libsql"],
  plugins: [onlyWhatIsUsed],
  define: { "import.meta.url": "__filename" },
  logLevel: "warning",
});
