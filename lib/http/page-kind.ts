// This runs in the browser too.

/** Each kind has its own Content-Security-Policy. */
export type PageKind = "lanyard" | "owner" | "static";

export function pageKind(pathname: string, staticPages: string[] = []): PageKind {
  const segments = segmentsOf(pathname).map(decode);
  const isAmong = (pages: string[]) => pages.some((page) => matches(segmentsOf(page), segments));
  // withLanyard has this written into the build. It includes the pages that the owner has replaced.
  if (isAmong(process.env.LANYARD_PAGES?.split(" ") ?? [])) return "lanyard";
  return isAmong(staticPages) ? "static" : "owner";
}

const segmentsOf = (path: string) => path.split("/").filter(Boolean);

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** Folders are named as in Next.js: `[one]`, `[...oneOrMore]` and `[[...any]]`. */
function matches([folder, ...folders]: string[], [segment, ...segments]: string[]): boolean {
  if (folder?.startsWith("[[...")) return true;
  if (folder === undefined || segment === undefined) return folder === segment;
  if (folder.startsWith("[...")) return true;
  return (folder === segment || folder.startsWith("[")) && matches(folders, segments);
}
