import { setTimeout as sleep } from "node:timers/promises";
import type { Day } from "../../rules/calendar/dates.js";
import { PennyError, quoted } from "../../rules/errors.js";
import type { CheckedFile } from "../file.js";
import { OCC_VOLUME_QUERY } from "../formats/occ/volume-query.js";
import { MIB } from "../limits.js";
import { readBytes } from "../read-bytes.js";
import { collect } from "./source.js";

export const OCC_VOLUME_URL = "https://marketdata.theocc.com/volume-query";

export interface DownloadOptions {
  /** The address of the volume query, or of a mirror that takes the same parameters. */
  baseUrl?: string;
  /** Between the end of one request and the start of the next. Retries wait two and four times as long. */
  pauseMs?: number;
  /** For one request, with its whole body. */
  timeoutMs?: number;
  /** Stops the downloader, in a pause or in a request. */
  signal?: AbortSignal;
}

/** `unavailable` is the service's word on that one day. `failed` says that other days would fare no better. */
export type Download = { file: CheckedFile } | { unavailable: string } | { failed: string };
type Attempt = Download | { retry: string; afterMs?: number };

const ATTEMPTS = 3;
const LONGEST_WAIT_MS = 60_000;
/** Some fifty whole-market days. */
const MAX_BODY_BYTES = 256 * MIB;
const NO_SUCH_DAY = /^(no records?\b|report date\b)/i;

function queryUrl(baseUrl: string, day: Day): URL {
  const url = new URL(baseUrl);
  const query = {
    reportDate: day.replaceAll("-", ""),
    format: "csv",
    volumeQueryType: "O",
    symbolType: "ALL",
    symbol: "",
    reportType: "D",
    accountType: "ALL",
    productKind: "ALL",
    porc: "BOTH",
  };
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  return url;
}

function retryAfterMs(response: Response): number {
  const value = response.headers.get("retry-after") ?? "";
  return (/^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now()) || 0;
}

async function judge(day: Day, response: Response, body: Buffer): Promise<Attempt> {
  const { status } = response;
  const text = body.toString("utf8", 0, 200).trim();
  const answer = `HTTP ${status}${text && ` ${quoted(text)}`}`;
  if (status === 408 || status === 429 || status >= 500) return { retry: answer, afterMs: retryAfterMs(response) };
  if (NO_SUCH_DAY.test(text)) return { unavailable: text.split(/[\r\n]/, 1).join() };
  if (status !== 200) return { failed: answer };
  const otherContent = { failed: `${answer}, which is not OCC's volume query` };
  try {
    const file = await readBytes(`occ-volume-${day}.csv`, body);
    const dates = file.content.kind === "volume" ? file.content.periods.map(({ date }) => date).join(", ") : "";
    if (file.format !== OCC_VOLUME_QUERY) return otherContent;
    return dates === day ? { file } : { unavailable: `The answer holds ${quoted(dates)} instead` };
  } catch (error) {
    if (!(error instanceof PennyError)) throw error;
    // Only a report that broke off is worth asking for again.
    if (text === "" || /^quantity/i.test(text)) return { retry: error.message };
    // Such a refusal names an option of `import`, which a fetch does not have.
    return error.code === "AMBIGUOUS_FILE" ? otherContent : { failed: error.message };
  }
}

/** Downloads OCC's whole-market volume, one day and one request at a time. */
export class OccDownloader {
  private readonly baseUrl: string;
  private readonly pauseMs: number;
  private readonly timeoutMs: number;
  private readonly signal: AbortSignal | undefined;
  private notBefore = 0;

  constructor({ baseUrl = OCC_VOLUME_URL, pauseMs = 2000, timeoutMs = 60_000, signal }: DownloadOptions = {}) {
    const url = URL.canParse(baseUrl) ? new URL(baseUrl) : null;
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
      throw new PennyError("BAD_INPUT", "The address to fetch from must be an http or https URL without a password.");
    }
    this.baseUrl = baseUrl;
    this.pauseMs = pauseMs;
    this.timeoutMs = timeoutMs;
    this.signal = signal;
  }

  /** Null if the signal stopped it. */
  async download(day: Day): Promise<Download | null> {
    for (let attempt = 1; ; attempt++) {
      const result = await this.attempt(day);
      if (!result) return null;
      this.notBefore = performance.now() + this.pauseMs;
      if (!("retry" in result)) return result;
      const { retry, afterMs = 0 } = result;
      if (afterMs > LONGEST_WAIT_MS) return { failed: `${retry}, asking for a wait of ${Math.ceil(afterMs / 1000)} s` };
      if (attempt === ATTEMPTS) return { failed: `${retry} (tried ${ATTEMPTS} times)` };
      this.notBefore = performance.now() + Math.max(afterMs, this.pauseMs * 2 ** attempt);
    }
  }

  private async attempt(day: Day): Promise<Attempt | null> {
    const request = new AbortController();
    const stop = (): void => request.abort();
    this.signal?.addEventListener("abort", stop);
    let timer: NodeJS.Timeout | undefined;
    let response: Response;
    let body: Buffer;
    try {
      await sleep(Math.max(0, this.notBefore - performance.now()), undefined, { signal: this.signal });
      timer = setTimeout(stop, this.timeoutMs);
      // The user agreed to one address, so a redirect is not followed.
      response = await fetch(queryUrl(this.baseUrl, day), {
        headers: { "user-agent": "penny-program", accept: "text/csv, */*" },
        redirect: "manual",
        signal: request.signal,
      });
      body = response.body ? await collect(response.body, MAX_BODY_BYTES) : Buffer.alloc(0);
    } catch (error) {
      if (this.signal?.aborted) return null;
      if (error instanceof PennyError) return { failed: "The answer is far larger than a day's volume" };
      if (request.signal.aborted) return { retry: `No complete answer within ${this.timeoutMs / 1000} s` };
      const { message, cause } = error as Error;
      return { retry: `The connection failed: ${(cause instanceof Error && cause.message) || message}` };
    } finally {
      clearTimeout(timer);
      this.signal?.removeEventListener("abort", stop);
    }
    return judge(day, response, body);
  }
}
