import type { VNode } from "preact";
import { ApiError, ask } from "../../api.js";
import { download } from "../../download.js";
import { graphql } from "../../graphql.js";
import { DownloadButton } from "../../parts/cells.js";

const REPORT = graphql(`query ($year: Int!) { report(year: $year) { html verified warnings } }`);

export function ReportButton({ year }: { year: string }): VNode {
  async function html(): Promise<string> {
    const { report } = await ask(REPORT, { year: Number(year) });
    if (report.verified) return report.html;
    download(`review-${year}-not-verified.html`, report.html);
    throw new ApiError("RECORD_DAMAGED", report.warnings.join(" "));
  }
  return <DownloadButton label="Download the report" name={`review-${year}.html`} text={html} />;
}
