export type Texts = { [key: string]: string | Texts };

/** A section may stand in several files. Where two have the same text, the later file's wins. */
export function mergeTexts(...files: Texts[]): Texts {
  const merged: Texts = {};
  for (const [key, value] of files.flatMap((file) => Object.entries(file))) {
    const earlier = merged[key];
    merged[key] = typeof earlier === "object" && typeof value === "object" ? mergeTexts(earlier, value) : value;
  }
  return merged;
}

/** Only the sections and texts at these paths, such as "header" or "common.appName". */
export function pickTexts(texts: Texts, paths: string[]): Texts {
  const pick = (from: string | Texts | undefined, [key, ...rest]: string[]): string | Texts | undefined => {
    if (key === undefined) return from;
    const found = typeof from === "object" ? pick(from[key], rest) : undefined;
    return found && { [key]: found };
  };
  return mergeTexts(...paths.map((path) => (pick(texts, path.split(".")) ?? {}) as Texts));
}
