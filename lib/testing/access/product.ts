// The owner's pages, routes and server actions, on their build.

import { placed } from "@/lib/http/places";
import { appFolder } from "@/lib/next/project";
import { ownersRoutes } from "@/lib/next/routes";
import { config } from "@/lib/platform/config/config";
import { findAccessProblems } from "@/lib/testing/access/check";
import { listActions, productEntries, routeNames } from "@/lib/testing/access/lists";
import { expect, test } from "@/lib/testing/fixtures";

test("every page, route and server action of yours is on a list", async ({ stack }) => {
  const listed = (await productEntries()).map(({ name }) => name);
  const { ownPages = [], pathPrefix = "" } = config();
  const replaced = ownPages.map((path) => placed(path, pathPrefix));
  const own = ownersRoutes(appFolder(".")).filter(({ path }) => !replaced.includes(path));
  const actions = listActions(stack.folder).filter(({ name }) => !name.includes("node_modules/"));
  const found = [...routeNames(own), ...actions.map(({ name }) => name)];
  expect(found.sort(), "e2e/product-access.ts must list exactly these").toEqual(listed.sort());
});

test("each of them keeps out those who may not use it", async ({ stack }) => {
  const own = await productEntries();
  test.setTimeout(90_000 + own.length * 2000);
  expect(await findAccessProblems({ url: stack.app.url, folder: stack.folder }, own)).toEqual([]);
});
