// Test files share a process, so a helper is loaded once and cannot register hooks for each. setup.ts runs these.
export const endOfFile = [];
export const endOfTest = [];

/** Runs `cleanUp` when each test file ends. Those of helpers that were loaded later run first. */
export const afterEachFile = (cleanUp) => endOfFile.unshift(cleanUp);
export const afterEachTest = (cleanUp) => endOfTest.unshift(cleanUp);
