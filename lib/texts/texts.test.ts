import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compareTexts } from "@/tools/testing/texts";
import { messages, t, translatorFor } from ".";
import { translations } from "./languages";
import { mergeTexts, pickTexts } from "./merge";

// From the disk, since Lanyard's tests import an empty product.json.
const productTexts = (locale) => JSON.parse(readFileSync(`messages/${locale}/product.json`, "utf8"));
const english = mergeTexts(messages, productTexts("en"));

test("every English text is valid ICU", () => {
  expect(compareTexts(english, english).broken).toEqual([]);
});

test.each(Object.keys(translations))("messages/%s/product.json has no stray or broken text", (locale) => {
  expect(compareTexts(english, productTexts(locale))).toMatchObject({ stray: [], broken: [] });
});

test("the comparison finds each kind of mistake", () => {
  const count = "{count, plural, one {# note} other {# notes by {name}}}";
  const original = {
    a: { gone: "Gone", open: "Hi {name}", renamed: "Hi {name}" },
    count,
    tag: "<b>Hi</b>",
    fine: count,
  };
  const translation = {
    a: { open: "Hallo {name", renamed: "Hallo {Name}", extra: "Mehr" },
    count: "{count, plural, other {# Notizen}}",
    tag: "Hallo",
    fine: "{name}: {count, plural, other {# Notizen}}",
  };
  expect(compareTexts(original, translation)).toEqual({
    missing: ["a.gone"],
    stray: ["a.extra"],
    broken: ["a.open", "a.renamed", "count", "tag"],
  });
});

test("a text that a language lacks is given in English, and the exported t stays English", async () => {
  const german = await translatorFor("de");
  expect([german.locale, german("header.signIn"), german("common.appName")]).toEqual(["de", "Anmelden", "Lanyard"]);
  expect(t("header.signIn")).toBe("Sign in");
});

test("pickTexts gives the named sections and texts, and no others", () => {
  const texts = { a: { one: "1", two: "2" }, b: { three: "3" }, c: "4" };
  expect(pickTexts(texts, ["a.one", "b", "c.none", "d"])).toEqual({ a: { one: "1" }, b: { three: "3" } });
});
