import type { ComponentType, VNode } from "preact";
import { useAnswer } from "./api.js";
import { Loaded } from "./parts/loaded.js";
import type { ViewName } from "./paths.js";
import type { ViewProps } from "./shapes.js";
import { Audit } from "./views/audit.js";
import { Changes } from "./views/changes.js";
import { Home } from "./views/home/home.js";
import { Candidates } from "./views/operations/candidates.js";
import { Compare } from "./views/operations/compare.js";
import { Corrections } from "./views/operations/corrections.js";
import { Coverage } from "./views/operations/coverage.js";
import { Events } from "./views/operations/events.js";
import { Jobs } from "./views/operations/jobs.js";
import { Lists } from "./views/operations/lists.js";
import { Policy } from "./views/operations/policy.js";
import { Proposals } from "./views/operations/proposals.js";
import { Upload } from "./views/operations/upload.js";
import { OptionClass } from "./views/option-class.js";
import { Outlook } from "./views/reviews/outlook.js";
import { Review } from "./views/reviews/review.js";
import { SecondOpinion } from "./views/reviews/second-opinion.js";

/** The explorer brings the graphql library, which no other view needs. */
function LazyExplorer({ on }: ViewProps): VNode {
  const answer = useAnswer("explorer", () => import("./views/explorer/explorer.js"));
  return <Loaded answer={answer}>{({ Explorer }) => <Explorer on={on} />}</Loaded>;
}

export const SECTIONS = {
  Program: "/",
  Changes: "/changes",
  Reviews: "/reviews",
  Operations: "/operations/jobs",
  Audit: "/audit",
  Explorer: "/explorer",
} as const;

/** A following record has no jobs and no reviews of its own. */
export const FOLLOWING_SECTIONS = { ...SECTIONS, Reviews: "/second-opinion", Operations: "/operations/lists" };

interface Route {
  View: ComponentType<ViewProps>;
  section: keyof typeof SECTIONS;
  /** What the view shows depends on the day being viewed. */
  dated?: true;
}

export const ROUTES: Readonly<Record<ViewName, Route>> = {
  home: { View: Home, section: "Program", dated: true },
  optionClass: { View: OptionClass, section: "Program", dated: true },
  changes: { View: Changes, section: "Changes", dated: true },
  reviews: { View: Review, section: "Reviews", dated: true },
  review: { View: Review, section: "Reviews" },
  outlook: { View: Outlook, section: "Reviews", dated: true },
  secondOpinion: { View: SecondOpinion, section: "Reviews" },
  jobs: { View: Jobs, section: "Operations" },
  coverage: { View: Coverage, section: "Operations" },
  upload: { View: Upload, section: "Operations" },
  candidates: { View: Candidates, section: "Operations" },
  events: { View: Events, section: "Operations" },
  corrections: { View: Corrections, section: "Operations" },
  compare: { View: Compare, section: "Operations" },
  lists: { View: Lists, section: "Operations" },
  proposals: { View: Proposals, section: "Operations" },
  policy: { View: Policy, section: "Operations" },
  audit: { View: Audit, section: "Audit" },
  explorer: { View: LazyExplorer, section: "Explorer", dated: true },
};
