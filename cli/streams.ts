// What happens when standard output or standard error cannot be written.
import { fstatSync, writeFileSync } from "node:fs";
import { EXIT, note } from "./output.js";

/** A stream's `write`. Node's own for standard output ignores a short write to a file, which is how a disk that is filling up first shows. */
export const writingTo =
  (descriptor: number) =>
  (chunk: Buffer, _: unknown, done: (error?: Error) => void): void => {
    let failure: Error | undefined;
    try {
      writeFileSync(descriptor, chunk);
    } catch (error) {
      failure = error as Error;
    }
    done(failure);
  };

/**
 * The work goes on whatever becomes of its output. A command that changes something keeps its exit status, which
 * says whether it did. One whose only product is its output has failed if that is lost.
 */
export function guardStreams(onlyPrints: () => boolean): void {
  process.stderr.on("error", () => undefined);
  if (fstatSync(process.stdout.fd).isFile()) process.stdout._write = writingTo(process.stdout.fd);
  let told = false;
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A closed pipe, as in `penny members | head`, is no fault.
    if (error.code === "EPIPE" || told) return;
    told = true;
    note(`${onlyPrints() ? "Error" : "Warning"}: Standard output could not be written: ${error.message}`);
    if (!onlyPrints()) return;
    process.once("exit", () => {
      process.exitCode = EXIT.failed;
    });
  });
}
