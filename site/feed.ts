import type { Notice } from "../core/program/publishing/notices.js";
import { FICTIONAL, PROGRAM_NAME, siteTitle } from "./layout.js";
import { type Markup, markup } from "./markup.js";
import { noticeBody, symbolsOf } from "./notice-pages.js";
import type { Publication } from "./publication.js";

const MOST_ENTRIES = 100;

/** A version 8 UUID (RFC 9562) cut from a hash, so that an id survives a move, a new name and a restore. */
const uuid = (hex: string): string =>
  `urn:uuid:${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(12, 15)}-8${hex.slice(15, 18)}-${hex.slice(18, 30)}`;

function entry(notice: Notice, base: string): Markup {
  const body = markup`${notice.fictional && markup`<p><strong>${FICTIONAL}</strong></p>`}${noticeBody(notice)}`;
  return markup`<entry>
<id>${uuid(notice.head)}</id>
<title>${notice.fictional && "Fictional example: "}${notice.title} (${symbolsOf(notice)})</title>
<published>${notice.issuedAt}</published>
<updated>${notice.issuedAt}</updated>
<link rel="alternate" type="text/html" href="${base}notices/${notice.id}.html"/>
<link rel="enclosure" type="text/csv" href="${base}notices/${notice.id}.csv"/>
<content type="html">${body.toString()}</content>
</entry>\n`;
}

/** RFC 4287. */
export function atomFeed(site: Publication): string {
  const base = site.baseUrl ?? "";
  // The first entry may be a notice too, so the feed's id comes from the other half of its hash.
  const id = uuid(site.origin?.hash.slice(32) ?? "0".repeat(32));
  return markup`<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en">
<id>${id}</id>
<title>${siteTitle(site)} notices</title>
<updated>${site.notices[0]?.issuedAt ?? site.origin?.recordedAt ?? `${site.on}T00:00:00Z`}</updated>
<author><name>${site.exchange ?? PROGRAM_NAME}</name></author>
<link rel="self" type="application/atom+xml" href="${base}feed.xml"/>
<link rel="alternate" type="text/html" href="${base}index.html"/>
${site.notices.slice(0, MOST_ENTRIES).map((notice) => entry(notice, base))}</feed>
`.toString();
}
