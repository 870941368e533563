// Runs test files in this process, over sources held in memory. Vitest's own start-up would be most of a mutant's cost.
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { compileFunction, runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { expect } from "vitest";

type Body = (...row: unknown[]) => unknown;
type Module = (module: { exports: unknown }, require: (path: string) => unknown) => void;

function compiled(file: string, source: string): Module {
  const { code } = transformSync(source, { loader: "ts", format: "cjs", target: "es2023", sourcefile: file });
  return compileFunction(`"use strict";${code}`, ["module", "require"], { filename: file }) as Module;
}

function test(title: string, body: Body): void {
  if (body() instanceof Promise) throw new Error(`"${title}" is asynchronous, which no test of a rule need be.`);
}
test.each = (rows: unknown[]) => (title: string, body: Body) => {
  for (const row of rows) test(title, () => (Array.isArray(row) ? body(...row) : body(row)));
};

const originals = new Map<string, Module>();

/** Loads each file afresh, with one source replaced. Loading a test file runs its tests, and throws the first failure. */
function loader(changed?: { file: string; source: string }): (file: string) => unknown {
  const mutant = changed && compiled(changed.file, changed.source);
  const loaded = new Map<string, { exports: unknown }>();
  return function load(file: string): unknown {
    if (!loaded.has(file)) {
      const module = { exports: {} };
      loaded.set(file, module);
      if (!originals.has(file)) originals.set(file, compiled(file, readFileSync(file, "utf8")));
      (file === changed?.file ? mutant : originals.get(file))?.(module, (path) =>
        path === "vitest" ? { test, expect } : load(join(dirname(file), path.replace(/\.js$/, ".ts"))),
      );
    }
    return loaded.get(file)?.exports;
  };
}

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const subject = (file: string): string => basename(file).split(".")[0] as string;

type Outcome = "killed" | "looped" | "survived";

export class Suite {
  readonly #cheapestFirst: string[];
  /** For each source, the test files that have caught its mutants, the latest first. */
  readonly #catchers = new Map<string, string[]>();
  /** The CPU time after which a mutant is taken to loop. */
  readonly #limitMs: number;

  /** Throws if a test fails on the sources as they are. */
  constructor(files: readonly string[]) {
    const [load, started] = [loader(), cpuMs()];
    const costs = files.map((file) => {
      const before = cpuMs();
      load(file);
      return { file, cost: cpuMs() - before };
    });
    this.#cheapestFirst = costs.sort((a, b) => a.cost - b.cost).map(({ file }) => file);
    this.#limitMs = Math.ceil(2 * (cpuMs() - started));
  }

  against(file: string, source: string, timeout = 4 * this.#limitMs): Outcome {
    const [load, started] = [loader({ file, source }), cpuMs()];
    const catchers = this.#catchers.get(file) ?? this.#cheapestFirst.filter((one) => subject(one) === subject(file));
    let running = "";
    const run = (): void => {
      for (running of [...catchers, ...this.#cheapestFirst]) load(running);
    };
    try {
      runInNewContext("run()", { run }, { timeout });
      return "survived";
    } catch (error) {
      if ((error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") {
        // On a busy machine the clock runs out on a sound mutant too.
        return cpuMs() - started > this.#limitMs ? "looped" : this.against(file, source, 2 * timeout);
      }
      this.#catchers.set(file, [...new Set([running, ...catchers])]);
      return "killed";
    }
  }
}
