/** The address of every view. The server answers these with the page, and the page picks its view from them. */
const VIEW_PATHS = {
  home: /^\/$/,
  optionClass: /^\/classes\/([^/]+)$/,
  changes: /^\/changes$/,
  reviews: /^\/reviews$/,
  review: /^\/reviews\/([^/]+)$/,
  outlook: /^\/outlook$/,
  secondOpinion: /^\/second-opinion$/,
  jobs: /^\/operations(?:\/jobs)?$/,
  coverage: /^\/operations\/coverage$/,
  upload: /^\/operations\/upload$/,
  candidates: /^\/operations\/candidates$/,
  events: /^\/operations\/events$/,
  corrections: /^\/operations\/corrections$/,
  compare: /^\/operations\/compare$/,
  lists: /^\/operations\/lists$/,
  proposals: /^\/operations\/proposals$/,
  policy: /^\/operations\/policy$/,
  audit: /^\/audit$/,
  explorer: /^\/explorer$/,
} as const;

export type ViewName = keyof typeof VIEW_PATHS;

interface ViewMatch {
  readonly view: ViewName;
  /** The symbol or review that the path names; empty for the other views. */
  readonly subject: string;
}

export function viewAt(path: string): ViewMatch | null {
  for (const [view, pattern] of Object.entries(VIEW_PATHS)) {
    const match = pattern.exec(path);
    if (match === null) continue;
    try {
      return { view: view as ViewName, subject: decodeURIComponent(match[1] ?? "") };
    } catch {
      return null;
    }
  }
  return null;
}
