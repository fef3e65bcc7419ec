import { expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useSettings, useStandIn } from "@/lib/testing/world";

test("sign-ins, links, denials and refusals are kept with actor, target, method, source and time", async () => {
  const [acme, other] = [await useStandIn("acme"), await useStandIn("other")];
  useSettings({ CLIENT_IP_HEADER: "x-real-ip" });
  const browser = new TestBrowser({ "x-real-ip": "192.0.2.7" });
  const person = makePerson();
  await browser.signIn(acme, person);
  const userId = await browser.userId();
  await browser.link(other, makePerson());
  await browser.post("/admin/change", { userId, change: "add-role", name: "Admin" });
  await browser.post("/sign-out/submit");
  await db().user.update({ where: { id: userId }, data: { lockedUntil: new Date(Date.now() + 60_000) } });
  await browser.signIn(acme, person);

  const event = (type, method) => ({ type, method, userId, actor: userId, ip: "192.0.2.7", at: expect.any(Date) });
  expect(await db().auditEvent.findMany({ orderBy: { id: "asc" } })).toMatchObject([
    event("signed_up", "acme"),
    event("signed_in", "acme"),
    event("linked", "other"),
    event("access_denied", "acme"),
    event("signed_out", "acme"),
    { ...event("sign_in_refused", "acme"), details: { error: "locked" } },
  ]);
});
