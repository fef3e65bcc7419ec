// The page and the routes that these tests use are in e2e/site/app/(tests)/test/forms/.

import { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { issueSession } from "@/lib/sessions/issue";
import { expect, test } from "@/lib/testing/fixtures";
import { press } from "@/lib/testing/steps";
import { ageSessions, fromPage } from "@/tools/testing/forms";
import { createPasswordUser, PASSWORD } from "@/tools/testing/passwords";

const saved = async (page) => {
  await page.waitForURL(/saved=/);
  return JSON.parse(new URL(page.url()).searchParams.get("saved"));
};
const seen = (answer) => [answer.status(), answer.headers().location];

test("lists come back after a mistake, and arrive with a file", async ({ page, signInAs }) => {
  await signInAs();
  await page.goto("/test/forms");
  const file = { name: "a.bin", mimeType: "application/octet-stream", buffer: Buffer.alloc(200_000) };
  await page.getByLabel("Labels").selectOption(["web", "api"]);
  for (const box of ["Monday", "Friday", "Urgent"]) await page.getByLabel(box).check();
  await page.getByLabel("First link").fill("one");
  await page.getByLabel("Second link").fill("two");
  await page.getByLabel("Attachment").setInputFiles(file);
  await press(page, "Save");

  await expect(page.getByLabel("Attachment")).toHaveAccessibleDescription("Choose the file again.");
  await page.getByLabel("Title").fill("Plum");
  await page.getByLabel("Attachment").setInputFiles(file);
  await press(page, "Save");
  const lists = { labels: ["web", "api"], days: ["Monday", "Friday"], links: ["one", "two"] };
  expect(await saved(page)).toEqual({ title: "Plum", ...lists, urgent: true, file: 200_000 });

  await page.getByLabel("Attachment").setInputFiles({ ...file, buffer: Buffer.alloc(600_000) });
  await press(page, "Save");
  await expect(page.getByText("That request is too large.")).toBeVisible();
});

test("an emptied list stays empty, and lists outlast /confirm", async ({ page }) => {
  const { id, email } = await createPasswordUser();
  await page.request.post("/sign-in/start", { form: { email, password: PASSWORD } });
  await page.goto("/test/forms");
  await page.getByLabel("Labels").selectOption([]);
  for (const box of ["Monday", "Friday"]) await page.getByLabel(box).check();
  await press(page, "Save");
  await expect(page.getByLabel("Title")).toHaveAccessibleDescription("Fill in this field.");

  await page.getByLabel("Title").fill("Plum");
  await ageSessions(id);
  await press(page, "Save");
  await page.locator("[name=password]").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await press(page, "Save");
  const lists = { labels: [], days: ["Monday", "Friday"], links: ["", ""] };
  expect(await saved(page)).toEqual({ title: "Plum", ...lists, urgent: false });
});

test("signIn in a form's route signs in once, and a second click gets the same cookies", async ({ page, context }) => {
  const { id, email } = await createPasswordUser();
  const form = fromPage({ email, password: PASSWORD });
  for (let clicks = 0; clicks < 2; clicks++) {
    await context.clearCookies();
    const answer = await page.request.post("/test/forms/sign-in", { form, maxRedirects: 0 });
    expect(seen(answer)).toEqual([303, expect.stringMatching(/\/profile$/)]);
    expect((await (await page.request.get("/api/auth/session")).json()).user.id).toBe(id);
    expect(await context.cookies()).toContainEqual(expect.objectContaining({ name: "lanyard.language" }));
    expect(await context.cookies()).toContainEqual(
      expect.objectContaining({ name: "lanyard.session", httpOnly: true }),
    );
  }
  // With the first answer's cookies, it is a repeat too.
  await page.request.post("/test/forms/sign-in", { form });
  expect(await db().auditEvent.count({ where: { userId: id, type: "signed_in" } })).toBe(1);
});

test("requireSession guards a route, which can answer with what it fetched", async ({ page, app, signInAs }) => {
  const get = () => page.request.get("/test/forms/guarded", { maxRedirects: 0 });
  expect(seen(await get())).toEqual([307, `${app.url}/sign-in?returnTo=%2Ftest%2Fforms%2Fguarded`]);
  const post = { form: { a: "1" }, headers: { referer: `${app.url}/test/forms` }, maxRedirects: 0 };
  expect(seen(await page.request.post("/test/forms/guarded", post))).toEqual([
    303,
    `${app.url}/sign-in?returnTo=%2Ftest%2Fforms`,
  ]);
  await signInAs();
  expect((await get()).status()).toBe(403);
  await signInAs({ roles: ["Admin"] });
  expect(await (await get()).text()).toBe(await (await page.request.get("/icon.svg")).text());
});

test("redirect, notFound and forbidden work in memberForm", async ({ page, signInAs, startApp }) => {
  const { url } = await startApp({ TEST_CONFIG: "features" });
  await signInAs({ organizations: [{ slug: "wrappers" }] });
  const post = (end) => page.request.post(`${url}/test/forms/wrappers`, { form: { end }, maxRedirects: 0 });
  expect(seen(await post("redirect"))).toEqual([303, "/profile"]);
  expect([(await post("notFound")).status(), (await post("forbidden")).status()]).toEqual([404, 403]);
});

test("what cannot be undone on the account's pages asks first, and names its object", async ({ page, signInAs }) => {
  const { id: userId, email } = await signInAs();
  const expiresAt = new Date(Date.now() + 60_000);
  const { id } = await db().invitation.create({ data: { email, target: "site", role: "Editor", expiresAt } });
  await page.goto("/invitations");
  await press(page, "Decline");
  await expect(page.getByRole("alertdialog")).toContainText("with the role Editor");
  expect(await db().invitation.count({ where: { id } })).toBe(1);
  await page.getByRole("alertdialog").getByRole("button", { name: "Decline" }).click();
  await expect(page.getByText("You have declined the invitation.")).toBeVisible();

  await issueSession(new Visit(new Headers()), { userId, provider: "password", persistent: false, claims: [] });
  await page.goto("/security");
  await press(page, "Sign out my other browsers");
  await expect(page.getByRole("alertdialog")).toContainText("Sign out your other browser?");
});

test("Enter in the form for a lock asks, and says what it would delete", async ({ page, signInAs }) => {
  await signInAs({ roles: ["Admin"] });
  await page.goto(`/admin/users/${(await createPasswordUser()).id}`);
  await page.getByLabel("Reason").press("Enter");
  await expect(page.getByRole("alertdialog")).toContainText("A lock with no end deletes their API keys");
});
