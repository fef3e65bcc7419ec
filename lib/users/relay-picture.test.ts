import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { relayedPicture } from "./relay-picture";

test("another user's picture comes from this site, only as a picture and only from an allowed host", async () => {
  const acme = await useStandIn();
  acme.route("picture", "GET", "/picture", () => ({ headers: { "content-type": "image/svg+xml" }, body: "<svg/>" }));
  const src = relayedPicture(await db().user.create({ data: { image: `${acme.url}/picture` } }));
  const viewer = await signInAs();
  expect((await viewer.fetch(src)).status).toBe(404);

  useSettings({ AUTH_PRIVATE_ORIGINS: acme.url });
  expect((await new TestBrowser().get(src)).page).toBe("/sign-in");
  expect(acme.requests("picture")).toEqual([]);

  const response = await viewer.fetch(src);
  expect([await response.text(), response.headers.get("content-disposition")]).toEqual(["<svg/>", "attachment"]);
  acme.next("picture", { body: "<p>A page</p>" });
  expect((await viewer.fetch(src)).status).toBe(404);
});
