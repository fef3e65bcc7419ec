export const isOlder = (version: string, than: string) => version.localeCompare(than, "en", { numeric: true }) < 0;

/** The sections of CHANGELOG.md that are newer than `from`, the oldest first. */
export function stepsSince(from: string, page: string): string[] {
  return page
    .split(/^(?=## )/m)
    .map((text) => ({ text: text.trim(), version: text.match(/^## (\d\S+)/)?.[1] ?? from }))
    .filter(({ version }) => isOlder(from, version))
    .sort((a, b) => (isOlder(a.version, b.version) ? -1 : 1))
    .map(({ text }) => text);
}
