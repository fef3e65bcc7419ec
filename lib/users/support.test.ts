import { expect, test } from "vitest";
import { freePort, loopback } from "@/lib/dev/ports";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { signInAs } from "@/lib/testing/browser-session";
import { useInbox, useSettings } from "@/lib/testing/world";
import { findEventFilter } from "@/lib/users/audit/event-filter";
import { addRole } from "./administer";
import { listInvitations } from "./invitations/find";
import { invite } from "./invitations/invite";

useInbox();
const byCommand = { actor: "cli" };
const newUser = (roles = []) => db().user.create({ data: { roles } });

test("an invitation shows that its mail was not delivered, until it is sent again", async () => {
  async function mailError() {
    await invite({ email: "new@example.com" }, byCommand);
    await finishBackgroundWork();
    return (await listInvitations()).invitations[0].mailError;
  }
  const { SMTP_URL } = process.env;
  useSettings({ SMTP_URL: `smtp://${loopback}:${await freePort()}` });
  expect(await mailError()).toContain("ECONNREFUSED");
  useSettings({ SMTP_URL });
  expect(await mailError()).toBeUndefined();
});

test("a role that exists in other capitals is refused, unless somebody has it as it is typed", async () => {
  await newUser(["Editor", "VISITOR"]);
  const action = { userId: (await newUser()).id, ...byCommand };
  for (const role of ["admin", "editor"]) {
    expect(await addRole(action, role)).toMatchObject({ error: "role_misspelt" });
    expect(await invite({ email: "jo@example.com", role }, byCommand)).toMatchObject({ error: "role_misspelt" });
  }
  for (const role of ["Editor", "VISITOR", "reviewer"]) expect((await addRole(action, role)).ok).toBe(true);
});

test("a lock ends at the time that was typed, in the zone that the form named", async () => {
  const [admin, { id }] = [await signInAs({ roles: ["Admin"] }), await newUser()];
  const lock = (zone) => admin.post("/admin/change", { userId: id, change: "lock", until: "2099-07-01T10:00", zone });
  expect((await lock("Mars/Olympus")).query.error).toBe("invalid_lock_end");
  await lock("Europe/Berlin");
  expect((await db().user.findUnique({ where: { id } })).lockedUntil).toEqual(new Date("2099-07-01T08:00Z"));
});

test("a day of the audit log's filter is the visitor's, also when the clocks change on it", async () => {
  const { filter } = await findEventFilter({ from: "2026-03-29", to: "2026-03-29" }, "Europe/Berlin");
  expect(filter).toMatchObject({ since: new Date("2026-03-28T23:00Z"), until: new Date("2026-03-29T22:00Z") });
});
