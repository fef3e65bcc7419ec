import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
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

test("a file of the owner's in the generated folder is named, and not deleted", () => {
  expect(() => written(["app/layout.js", "app/(lanyard)/notes/page.js"])).toThrow(/notes.page\.js is in a folder/);
});

/** Writes Lanyard's routes into a project that has this file. */
function write(file, choices = {}) {
  const root = tempFolder({ "tsconfig.json": "{}" });
  for (const folder of ["app", dirname(file)]) mkdirSync(join(root, folder), { recursive: true });
  writeFileSync(join(root, file), "");
  writeRoutes(root, { features: [], pathPrefix: "", ownPages: [], ...choices });
  return (generated) => existsSync(join(root, "app/(lanyard)", generated));
}

test.each([
  ["app/admin/page.tsx", 'add "/admin" to ownPages'],
  ["app/(shop)/profile/page.js", 'add "/profile" to ownPages'],
  ["app/sign-out/route.ts", 'add "/sign-out" to ownPages'],
  ["app/sign-in/start/route.ts", 'add "/sign-in/start" to ownPages'],
  ["app/users/[name]/posts/page.tsx", "where Lanyard has [id]"],
  ["app/admin/[[...segments]]/page.tsx", "also answers at Lanyard's /admin"],
  ["pages/profile.tsx", 'add "/profile" to ownPages'],
  ["pages/admin/index.tsx", 'add "/admin" to ownPages'],
])("%s is refused by name with the remedies, and a pathPrefix makes room for it", (file, remedy) => {
  for (const part of [join(file), "Move it", remedy, "pathPrefix"]) expect(() => write(file)).toThrow(part);
  expect(write(file, { pathPrefix: "/account" })("account/admin/page.ts")).toBe(true);
});

test.each(["app/api/me/route.ts", "app/api/auth/[...all]/route.ts", "pages/api/auth/[...nextauth].ts"])(
  "%s is refused under a pathPrefix too",
  (file) => expect(() => write(file, { pathPrefix: "/account" })).toThrow(join(file)),
);

test("a listed page replaces ours and keeps its forms, and the list may name nothing else", () => {
  const has = write("app/account/profile/page.tsx", { pathPrefix: "/account", ownPages: ["/profile"] });
  expect([has("account/profile/page.ts"), has("account/profile/name/route.ts")]).toEqual([false, true]);
  expect(() => write("app/page.tsx", { ownPages: ["/profile"] })).toThrow("you have nothing at /profile");
  expect(() => write("app/notes/page.tsx", { ownPages: ["/notes"] })).toThrow("not one of Lanyard's");
});
