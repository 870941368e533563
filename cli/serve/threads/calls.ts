// Calls between two threads, in both directions over one port.
import type { MessagePort, TransferListItem, Worker } from "node:worker_threads";
import { type ErrorCode, PennyError } from "../../../core/rules/errors.js";

type Functions = Record<string, (...args: never[]) => unknown>;

/** Cloning an error drops its class and its code. */
interface Failure {
  error: unknown;
  code: ErrorCode | null;
}

type Message = { id: number } & ({ name: string; args: never[] } | { value: unknown } | Failure);

export const toFailure = (error: unknown): Failure => ({
  error,
  code: error instanceof PennyError ? error.code : null,
});

export const fromFailure = ({ error, code }: Failure): unknown =>
  code ? new PennyError(code, (error as Error).message) : error;

export type Call<Theirs extends Functions> = <Name extends keyof Theirs & string>(
  name: Name,
  args: Parameters<Theirs[Name]>,
  transfer?: TransferListItem[],
) => Promise<Awaited<ReturnType<Theirs[Name]>>>;

/** Offers `ours` to the other thread, and gives the way to call its own. */
export function connect<Theirs extends Functions>(port: Worker | MessagePort, ours: Functions): Call<Theirs> {
  const awaited = new Map<number, { resolve(value: never): void; reject(error: unknown): void }>();
  let lastId = 0;
  port.on("message", async (message: Message) => {
    const { id } = message;
    if ("name" in message) {
      try {
        port.postMessage({ id, value: await ours[message.name]?.(...message.args) });
      } catch (error) {
        port.postMessage({ id, ...toFailure(error) });
      }
      return;
    }
    if ("value" in message) awaited.get(id)?.resolve(message.value as never);
    else awaited.get(id)?.reject(fromFailure(message));
    awaited.delete(id);
  });
  const abandon = (error: unknown): void => {
    for (const { reject } of awaited.values()) reject(error);
  };
  port.on("error", abandon);
  port.on("exit", () => abandon(new Error("A thread ended before it answered")));
  return (name, args, transfer) =>
    new Promise((resolve, reject) => {
      awaited.set(++lastId, { resolve, reject });
      port.postMessage({ id: lastId, name, args }, transfer);
    });
}
