// Not in messages/, where it would fail in a product that has changed Lanyard's English texts or added to them.
import { expect, test } from "vitest";
import { messages } from "@/lib/texts";
import { translations } from "@/lib/texts/languages";
import { mergeTexts } from "@/lib/texts/merge";
import { compareTexts } from "@/tools/testing/texts";

test.each(Object.entries(translations))("%s has every text but the product's name, each whole", async (_, load) => {
  const translated = mergeTexts(...(await load()).default);
  expect(compareTexts(messages, translated)).toEqual({ missing: ["common.appName"], stray: [], broken: [] });
});
