import { setPolicy } from "../../core/program/correcting/corrections.js";
import { otherReading, POLICY_NAMES, POLICY_QUESTIONS } from "../../core/rules/jobs/policy.js";
import type { ActionOptions, QuestionOptions } from "../command.js";
import { performing } from "../outcome.js";
import { report, table } from "../output.js";
import { asking } from "../record.js";

export const showPolicy = (options: QuestionOptions): Promise<void> =>
  asking(options, ({ state }) =>
    report(options, state.policy, (policy) =>
      table(
        ["Setting", "Value", "Alternative", "Question"],
        POLICY_NAMES.map((name) => [name, policy[name], otherReading(policy, name)[name], POLICY_QUESTIONS[name]]),
      ),
    ),
  );

export const changePolicy = (name: string, value: string, options: ActionOptions): Promise<void> =>
  performing(options, (program) => setPolicy(program, name, value, options.reason));
