import type { ComponentChildren, VNode } from "preact";
import { linkTo } from "../address.js";
import { type Answer, type ApiError, isUncertain, reload } from "../api.js";
import { fieldsFor } from "../words.js";
import { Note } from "./layout.js";

function nextStep({ code, message }: ApiError): ComponentChildren {
  switch (code) {
    case "UNREACHABLE":
      return "Check that penny serve is still running.";
    case "NOT_STARTED":
      return <a href={linkTo("/")}>Start the record.</a>;
    case "MISSING_DATA":
      return <a href={linkTo("/operations/coverage")}>See what is loaded.</a>;
    case "BEFORE_RECORD":
    case "OUTSIDE_CALENDAR":
      return "Choose another date.";
    case "AMBIGUOUS_FILE":
    case "BAD_FILE":
      return fieldsFor(message);
    case "WRONG_MODE":
      return <a href={linkTo("/operations/lists")}>See the lists and the mode.</a>;
    case "RECORD_DAMAGED":
      return "Run penny verify, and restore the record from a backup.";
    default:
      return null;
  }
}

export function Failure({ error, retry }: { error: ApiError; retry?: () => void }): VNode {
  return (
    <Note tone="bad">
      <span class="lines">{error.message}</span> {nextStep(error)}{" "}
      {retry && isUncertain(error) && (
        <button type="button" class="small" onClick={retry}>
          Try again
        </button>
      )}
    </Note>
  );
}

export const Loading = ({ what = "Loading" }: { what?: string }): VNode => (
  <p class="loading" role="status">
    {what}…
  </p>
);

export function Loaded<T>({
  answer,
  children,
}: {
  answer: Answer<T>;
  children(data: T): ComponentChildren;
}): ComponentChildren {
  if (answer.error) return <Failure error={answer.error} retry={reload} />;
  return answer.data === undefined ? <Loading /> : children(answer.data);
}
