import fc from "fast-check";
import { afterAll, afterEach, vi } from "vitest";
import { endOfFile, endOfTest } from "./clean-up.js";

fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 20200701) });

afterEach(async () => {
  for (const cleanUp of endOfTest) await cleanUp();
});

afterAll(async () => {
  for (const cleanUp of endOfFile) await cleanUp();
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});
