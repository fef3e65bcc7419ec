// Your pages, routes and server actions, on your build.
import { appFolder } from "@/lib/next/project";
import { ownersRoutes, shippedRoutes } from "@/lib/next/routes";
import { findAccessProblems } from "@/lib/testing/access/check";
import { listActions, productEntries, routeNames } from "@/lib/testing/access/lists";
import { expect, test } from "@/lib/testing/fixtures";

test("every page, route and server action of yours is on a list", async ({ stack }) => {
  const listed = (await productEntries()).map(({ name }) => name);
  const own = ownersRoutes(appFolder(".")).filter(({ path }) => !shippedRoutes().some((route) => route.path === path));
  const found = [...routeNames(own), ...listActions(stack.folder).map(({ name }) => name)];
  expect(found.sort(), "e2e/product-access.ts must list exactly these").toEqual(listed.sort());
});

test("each of them keeps out those who may not use it", async ({ stack }) => {
  const own = await productEntries();
  test.setTimeout(90_000 + own.length * 2000);
  expect(await findAccessProblems({ url: stack.app.url, folder: stack.folder }, own)).toEqual([]);
});
