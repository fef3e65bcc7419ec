import { expect, test } from "vitest";
import { mergeTexts } from "./merge";

test("a later file overrides single texts at any depth, and leaves their neighbours", () => {
  const ours = { common: { appName: "Lanyard", back: "Back" }, mail: { code: { subject: "Code", body: "Hello" } } };
  const owners = { common: { appName: "Quill" }, mail: { code: { subject: "Your key" } }, notes: { title: "Notes" } };
  expect(mergeTexts(ours, owners)).toEqual({
    common: { appName: "Quill", back: "Back" },
    mail: { code: { subject: "Your key", body: "Hello" } },
    notes: { title: "Notes" },
  });
  expect(mergeTexts(ours, {}).common.appName).toBe("Lanyard");
});
