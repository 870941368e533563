import { PennyError } from "../../core/rules/errors.js";
import { messageOf } from "../serve/aws-access.js";

export interface Finding {
  /** `unknown`: it could not be looked at. */
  status: "ok" | "warning" | "failed" | "unknown";
  summary: string;
  /** What to do. Null if all is well. */
  advice: string | null;
}

export const ok = (summary: string): Finding => ({ status: "ok", summary, advice: null });
export const warning = (summary: string, advice: string): Finding => ({ status: "warning", summary, advice });
export const failed = (summary: string, advice: string): Finding => ({ status: "failed", summary, advice });

export const NEEDS_ACCESS =
  "Check that you are signed in to the stack's account, with AWS_REGION set to its region, and that you have its DoctorPolicy.";

export const unknown = (error: unknown): Finding => ({
  status: "unknown",
  summary: `It could not be checked: ${messageOf(error)}`,
  advice:
    error instanceof PennyError && ["RECORD_DAMAGED", "NEWER_FORMAT"].includes(error.code)
      ? `See ${error.code} in docs/runbook.md.`
      : NEEDS_ACCESS,
});

/** An ordinary deployment compares templates, so it does not undo what was changed by hand. */
export const REPAIR_DRIFT = "Look for changes made by hand with cdk drift, and undo them.";

/** Null if the SDK fails with an error of one of these names. */
export const unlessMissing = <T>(call: Promise<T>, ...names: string[]): Promise<T | null> =>
  call.catch((error: Error) => (names.includes(error.name) ? null : Promise.reject(error)));
