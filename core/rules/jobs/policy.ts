import { PennyError, quoted } from "../errors.js";

/** The readings that no published source settles. The first value of each is the default. */
export const POLICY_SETTINGS = {
  approval: ["manual", "automatic"],
  "top-300": ["all-classes", "below-200"],
  "full-year": ["calendar", "twelve-months"],
  "protection-tested": ["at-review", "at-removal"],
  qualifies: ["measured-month", "following-month"],
  "price-day": ["window-end", "expiration-friday"],
} as const;

export type PolicyName = keyof typeof POLICY_SETTINGS;
export type Policy = { readonly [Name in PolicyName]: (typeof POLICY_SETTINGS)[Name][number] };

export const POLICY_NAMES = Object.keys(POLICY_SETTINGS) as PolicyName[];

export const POLICY_QUESTIONS: Readonly<Record<PolicyName, string>> = {
  approval: "Does a (c) or (d) candidate wait for a person's approval?",
  "top-300": "Does (b)(1) count all classes to 300, or only those below $200?",
  "full-year": "Is the protected year of (c) and (e) January to December, or any twelve months?",
  "protection-tested": "Must protection cover the review day, or the April removal day?",
  qualifies: "Does a (c) or (d) class qualify in the measured month, or in the month after?",
  "price-day": "Is the price tested on the window's last trading day, or on its last Expiration Friday?",
};

export const DEFAULT_POLICY = Object.fromEntries(
  POLICY_NAMES.map((name) => [name, POLICY_SETTINGS[name][0]]),
) as Policy;

export function withSetting(policy: Policy, name: string, value: string): Policy {
  const known = POLICY_NAMES.find((candidate) => candidate === name);
  if (!known) throw new PennyError("BAD_INPUT", `${quoted(name)} is not a setting. Use: ${POLICY_NAMES.join(", ")}.`);
  const values: readonly string[] = POLICY_SETTINGS[known];
  if (values.includes(value)) return { ...policy, [known]: value };
  throw new PennyError("BAD_INPUT", `${quoted(value)} is not a value of ${name}. Use ${values.join(" or ")}.`);
}

export function otherReading(policy: Policy, name: PolicyName): Policy {
  const [first, second] = POLICY_SETTINGS[name];
  return { ...policy, [name]: policy[name] === first ? second : first };
}
