import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { listBrowsersFrom } from "./browsers";

test("this browser is first, however long it was idle, and each other one is on one page", async () => {
  const user = await db().user.create({ data: {} });
  const ids = Array.from({ length: 45 }, (_, n) => `session-${n}`);
  const shared = { userId: user.id, provider: "password", persistent: false, authenticatedAt: new Date() };
  const [now, expiresAt] = [Date.now(), new Date(Date.now() + 60_000)];
  await db().session.createMany({
    data: ids.map((id, n) => ({ ...shared, id, tokenHash: id, expiresAt, lastSeenAt: new Date(now - n) })),
  });

  const pages = await Promise.all([0, 20, 40].map((skip) => listBrowsersFrom(user.id, ids[30], { skip, take: 20 })));
  expect(pages.map((page) => page.length)).toEqual([20, 20, 5]);
  expect(pages.flat().map(({ id }) => id)).toEqual([ids[30], ...ids.filter((id) => id !== ids[30])]);
});
