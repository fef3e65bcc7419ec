import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, expectHeading, press, pressAndConfirm } from "@/lib/testing/steps";

test("an administrator finds a user, changes them, and sees it in the log", async ({ page, signInAs }) => {
  await signInAs({ roles: ["Admin"] });
  const { id } = await db().user.create({ data: { name: "Ines Marlow", email: "ines@example.com" } });
  await db().auditEvent.create({ data: { type: "signed_in", userId: id, method: "local" } });

  await page.goto("/admin");
  await page.getByLabel("Find a user").fill("marlow");
  await press(page, "Search");
  await expect(page.getByRole("row")).toHaveCount(2);
  await expectAccessible(page);
  await page.getByRole("link", { name: "Ines Marlow" }).click();

  await page.getByLabel("Role", { exact: true }).fill("Editor");
  await press(page, "Add role");
  await expect(page.getByRole("button", { name: "Remove Editor" })).toBeVisible();
  await page.getByLabel("Claim", { exact: true }).fill("seats");
  await page.getByLabel("Value").fill("5");
  await press(page, "Set claim");
  await pressAndConfirm(page, "Remove Editor");
  await pressAndConfirm(page, "Lock");
  await expect(page.getByText("Locked until someone unlocks it.")).toBeVisible();
  await expectAccessible(page);
  expect(await db().user.findUnique({ where: { id }, include: { claims: true } })).toMatchObject({
    roles: [],
    claims: [{ name: "seats", value: 5 }],
  });

  await page.getByRole("link", { name: "All events" }).click();
  await page.getByLabel("Event").selectOption("role_added");
  await press(page, "Filter");
  await expect(page.getByRole("row")).toHaveText([/When/, /Mira Holt gave Ines Marlow the role Editor\./]);
  await expectAccessible(page);

  await page.getByRole("link", { name: "Activity" }).click();
  await expect(page.getByRole("img", { name: "Local" })).toBeVisible();
  await expect(page.getByRole("definition")).toHaveText(["1", "0", "0"]);
  await expectAccessible(page);

  for (const path of ["/admin?q=%00", "/admin/audit?before=99999999999999999999&user=%00"]) {
    await page.goto(path);
    await expectHeading(page, "Administration");
  }
});

test("the list is paged and filtered, and the log is filtered and exported", async ({ page, signInAs }) => {
  const admin = await signInAs({ roles: ["Admin"] });
  const staff = (_, n) => ({ name: `Jonas Müller ${n}`, email: `jonas${n}@staff.example`, roles: ["Desk"] });
  const [{ id }] = await db().user.createManyAndReturn({ data: Array.from({ length: 30 }, staff) });
  await db().user.update({ where: { id }, data: { lockedUntil: new Date("2999-01-01") } });
  await db().auditEvent.createMany({
    data: [
      { type: "signed_in", userId: id, actor: id, method: "password", ip: "192.0.2.7" },
      { type: "claim_set", userId: id, actor: admin.id, details: { name: "seats", from: 5, to: 8 } },
    ],
  });

  await page.goto("/admin?q=muller");
  await page.getByLabel("Has the role").fill("Desk");
  await press(page, "Search");
  await expect(page).toHaveURL(/role=Desk/);
  await expect(page.getByRole("row")).toHaveCount(26);
  await page.getByRole("link", { name: "Next page" }).click();
  await expect(page.getByRole("row")).toHaveCount(6);
  await expectAccessible(page);
  await page.getByLabel("Status").selectOption("locked");
  await press(page, "Search");
  await expect(page.getByRole("row")).toHaveText([/Last sign-in/, /Jonas Müller 0 Locked/]);
  await expect(page.getByText("Never")).toHaveCount(0);

  await page.goto("/admin/audit?user=nobody@staff.example");
  await expect(page.getByText("No user has the email address")).toBeVisible();
  await page.getByLabel("User", { exact: true }).fill("jonas0@staff.example");
  await press(page, "Filter");
  await expect(page.getByRole("row")).toHaveText([
    /When/,
    /Mira Holt set the claim seats of Jonas Müller 0\.Changed from “5” to “8”/,
    /Jonas Müller 0 signed in with Password\./,
  ]);
  await expectAccessible(page);
  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Export as CSV" }).click();
  expect((await download).suggestedFilename()).toBe("audit-log.csv");
});
