import { type MessageFormatElement, parse, TYPE } from "@formatjs/icu-messageformat-parser";
import type { Texts } from "@/lib/texts/merge";

function flatten(texts: Texts, prefix = ""): [string, string][] {
  return Object.entries(texts).flatMap(([key, value]) =>
    typeof value === "string" ? [[prefix + key, value]] : flatten(value, `${prefix}${key}.`),
  );
}

function namesIn(elements: MessageFormatElement[]): string[] {
  return elements.flatMap((element) => {
    if (element.type === TYPE.literal || element.type === TYPE.pound) return [];
    if (element.type === TYPE.tag) return [`<${element.value}>`, ...namesIn(element.children)];
    const branches = "options" in element ? Object.values(element.options) : [];
    return [`{${element.value}}`, ...branches.flatMap(({ value }) => namesIn(value))];
  });
}

/** A text's arguments and tags, or undefined if it is not valid ICU. */
function placeholdersOf(text: string): string | undefined {
  try {
    return [...new Set(namesIn(parse(text)))].sort().join(" ");
  } catch {
    return undefined;
  }
}

/** The paths of the texts that a translation lacks, that English lacks, and whose placeholders are invalid or differ. */
export function compareTexts(english: Texts, translation: Texts) {
  const [originals, translated] = [new Map(flatten(english)), new Map(flatten(translation))];
  const isBroken = ([path, text]: [string, string]) =>
    placeholdersOf(text) === undefined || placeholdersOf(text) !== placeholdersOf(originals.get(path) ?? text);
  return {
    missing: [...originals.keys()].filter((path) => !translated.has(path)),
    stray: [...translated.keys()].filter((path) => !originals.has(path)),
    broken: [...translated].filter(isBroken).map(([path]) => path),
  };
}
