import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "@/tools/testing/folder";
import { writeRoutes } from "./write-routes";

function written(files, pageExtensions) {
  const root = tempFolder();
  for (const file of files) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), "");
  }
  writeRoutes(root, { features: [], pathPrefix: "", ownPages: [] }, { pageExtensions });
  return readdirSync(join(root, "app/(lanyard)/profile")).filter((name) => name.startsWith("page."));
}

test.each([
  [["tsconfig.json", "app/layout.tsx"], undefined, "page.ts"],
  [["app/layout.js"], undefined, "page.js"],
  [["tsconfig.json", "app/layout.tsx"], ["mdx", "tsx"], "page.tsx"],
  [["app/layout.site.jsx", "app/profile/page.jsx"], ["site.jsx"], "page.site.jsx"],
])("an app with %j and the pageExtensions %j gets %s", (files, pageExtensions, page) => {
  expect(written(files, pageExtensions)).toEqual([page]);
});

test("a clash is found under the app's own extension", () => {
  expect(() => written(["app/profile/page.site.jsx"], ["site.jsx"])).toThrow("page.site.jsx is at Lanyard's /profile");
});
