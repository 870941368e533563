import type { VNode } from "preact";
import { linkTo } from "../address.js";
import { recordFacts } from "../use-record.js";
import { Note } from "./layout.js";

/** Until someone chooses a set of readings. */
export function ReadingsAdvice(): VNode | null {
  const record = recordFacts.use();
  if (!record?.advice || record.mode === "FOLLOWING") return null;
  return (
    <Note tone="warn" title="The market reads the rule otherwise.">
      This record goes by the text alone, and the market differs on the price day, the day of (c) and protection.{" "}
      <a href={linkTo("/operations/policy")}>Choose its readings.</a>
    </Note>
  );
}
