import { isOlder } from "./packages";

/** The changelog's sections for the versions after `from`, the oldest first. */
export function stepsSince(from: string, changelog: string): string[] {
  const sections = changelog.split(/^(?=## )/m).map((section) => section.trim());
  return sections.filter((section) => isOlder(from, /^## (\S+)/.exec(section)?.[1] ?? from)).reverse();
}
