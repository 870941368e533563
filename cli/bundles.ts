/**
 * Loading some eighty modules takes longer than answering, so the commands that scripts call in a loop run from one
 * file, which `tools/bundles/command.ts` joins from the same code. `modules` are what their `commands.ts` loads lazily.
 */
export const BUNDLES: { commands: string[]; modules: string[]; file: string; readsYears?: true }[] = [
  { commands: ["increment", "facts", "explain"], modules: ["./classes.js"], file: "asking.cjs" },
  { commands: ["check", "observe"], modules: ["./check.js", "./observe.js"], file: "checking.cjs" },
  { commands: ["run"], modules: ["./jobs.js"], file: "deciding.cjs", readsYears: true },
];
