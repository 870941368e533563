import { fetchMissingVolume } from "../core/program/loading/fetch.js";
import type { Task } from "./runtime.js";

/** Enough to store a day that has already arrived. */
export const RESERVE_MS = 30_000;

/** It exists only in a stack that opts in. It runs before the morning's jobs, and the watch reports what it left. */
export const runFetch: Task = async ({ program, setting, log, count, remainingMs }) => {
  const { imported, unavailable, remaining } = await fetchMissingVolume(program, {
    baseUrl: setting("FETCH_URL"),
    budgetMs: remainingMs() - RESERVE_MS,
    onImported: () => count("FilesImported", 1),
  });
  log("Fetched", { imported: imported.length, unavailable, remaining: remaining.length });
};
