import type { Page } from "@playwright/test";
import { freePort } from "@/lib/dev/ports";
import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { nextCode } from "@/lib/testing/mail";
import { expectAccessible, expectHeading, goThrough, press, pressAndConfirm } from "@/lib/testing/steps";
import { openToken } from "@/lib/tokens/accounts/grant";

/** Notes every script error, breach of the CSP, and request from our pages to another origin that is not a picture. */
function watch(page: Page, origin: string): string[] {
  const problems: string[] = [];
  const isOurs = () => page.url().startsWith(origin);
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    if (message.type() === "error" && isOurs()) problems.push(message.text());
  });
  page.on("request", (request) => {
    const isAllowed = request.url().startsWith(origin) || ["document", "image"].includes(request.resourceType());
    if (!isAllowed && isOurs()) problems.push(request.url());
  });
  return problems;
}

test("a visitor signs in, sees claims and the token, links a second provider and signs out", async ({ page, app }) => {
  const problems = watch(page, app.url);
  await page.goto("/");
  await expectHeading(page, "Welcome to Lanyard");
  await expectAccessible(page);

  await page.getByRole("link", { name: "Sign in" }).click();
  await expectHeading(page, "Sign in");
  await expectAccessible(page);
  await goThrough(page, "Continue with Local", "Maya");
  await expect(page.getByLabel("Display name")).toHaveValue("Maya Lindqvist");
  await expect(page.getByLabel("E-mail address")).not.toBeEditable();
  await expectAccessible(page);
  await press(page, "Create account");

  await expectHeading(page, "Welcome, Maya Lindqvist");
  await expectAccessible(page);

  await page.getByRole("link", { name: "Profile" }).click();
  await expect(page.getByRole("row", { name: "urn:local:department" })).toContainText(/Design.*sync/);
  await expect(page.getByRole("row", { name: "urn:local:hometown" })).toContainText("once");
  await expect(page.getByRole("row", { name: "urn:local:mood" })).toContainText("session");
  await press(page, "Reveal");
  const { accessToken } = await (await page.request.get("/api/auth/session")).json();
  await expect(page.locator("#tokens code")).toHaveText(accessToken);
  await expectAccessible(page);

  await page.getByRole("link", { name: "Accounts" }).click();
  await expect(page.getByText("That is your last way to sign in.")).toBeVisible();
  await goThrough(page, "Link Second", "Maya");
  await expect(page.getByText("Your account at Second is linked.")).toBeVisible();
  await expectAccessible(page);
  await pressAndConfirm(page, "Unlink Second");
  await expect(page.getByText("Your account at Second is unlinked.")).toBeVisible();

  await press(page, "Account menu");
  await press(page, "Sign out");
  await expectHeading(page, "Welcome to Lanyard");
  await page.goto("/sign-in");
  await expect(page.getByRole("button", { name: "Last used" })).toContainText("Local");
  expect(problems).toEqual([]);
});

test("a sign-in works by keyboard alone, and going back afterwards shows no error", async ({ page }) => {
  await page.goto("/profile");
  await expect(page).toHaveURL("/sign-in?returnTo=%2Fprofile");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("link", { name: "Skip to the content" })).toBeInViewport();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("button", { name: "Continue with Local" })).toBeFocused();
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: /Continue as.*Jonas/ }).press("Enter");
  await page.getByLabel("Display name").press("Enter");
  await expectHeading(page, "Profile");

  await page.goBack();
  await expectHeading(page, "Profile");
  await expect(page.getByRole("main").getByRole("alert")).toHaveCount(0);
  await page.goto("/sign-in?returnTo=/link-account");
  await expectHeading(page, "Linked accounts");
});

test("a refusal keeps what was typed, and shows no text from the query", async ({ page }) => {
  await page.goto("/sign-in");
  await page.getByLabel("E-mail address").fill("nobody@example.com");
  await page.getByLabel("Password").fill("not the password");
  await page.keyboard.press("Enter");
  const alert = page.getByRole("main").getByRole("alert");
  await expect(alert).toHaveText(/do not match/);
  await expect(page.getByLabel("E-mail address")).toHaveValue("nobody@example.com");
  await expectAccessible(page);

  await page.goto("/sign-in?error=cancelled&provider=call-us&ref=call-us&until=call-us");
  await expect(alert).toContainText("You cancelled at the provider, so nothing has changed. You can try again.");
});

test.describe("with JavaScript off", () => {
  test.use({ javaScriptEnabled: false });

  test("an unvouched address is corrected and proven, and a taken one gets the same page", async ({ page, inbox }) => {
    await db().user.create({ data: { email: "taken@example.com" } });
    await page.goto("/sign-in");
    await goThrough(page, "Continue with Local", "Priya");
    await page.getByLabel("E-mail address").fill("taken@example.com");
    await press(page, "Create account");
    await expectHeading(page, "Check your mail");
    // Each drawing of a page has a random token for its forms.
    const drawn = async () => (await page.getByRole("main").innerHTML()).replace(/name="_once" value="[^"]*"/g, "");
    const forTaken = await drawn();

    await page.getByRole("link", { name: "Use another address" }).click();
    await page.getByLabel("E-mail address").fill("priya@example.com");
    await press(page, "Create account");
    await expect(page.getByText("priya@example.com")).toBeVisible();
    expect(await drawn()).toBe(forTaken.replace("taken@", "priya@"));

    await nextCode(inbox, "priya@example.com");
    await press(page, "Send it again");
    const code = await nextCode(inbox, "priya@example.com");
    await page.getByLabel("Code").fill(` ${code.slice(0, 4)} ${code.slice(4)} `);
    await press(page, "Continue");
    await expectHeading(page, "Welcome, Priya Raman");

    await page.goto("/profile");
    await page.getByLabel("Display name").fill("<b>Priya</b>");
    await press(page, "Save");
    await page.getByRole("link", { name: "See what others see" }).click();
    await expectHeading(page, "<b>Priya</b>");
  });

  test("someone who already has an account signs in and confirms the link", async ({ page, local, second }) => {
    local.savePerson({ sub: "ines", name: "Ines Marlow", email: "ines@example.com" });
    second.savePerson({ sub: "ines", name: "Ines Marlow", username: "ines-there" });
    await page.goto("/sign-in");
    await goThrough(page, "Continue with Second", "Ines");
    await page.getByRole("link", { name: "I already have an account" }).click();
    await expect(page.getByRole("main")).toContainText("link your account at Second (ines-there)");
    await goThrough(page, "Continue with Local", "Ines");
    await press(page, "Create account");
    await expect(page.getByText("ines-there")).toBeVisible();
    await press(page, "Link Second");
    await expect(page.getByRole("status")).toHaveText("Your account at Second is linked.");
    await page.goto("/profile");
    await expect(page.getByRole("row", { name: "urn:second:name" })).toBeVisible();
  });

  test("no page holds a token until its recently authenticated owner asks", async ({ page, local, signInAs }) => {
    local.savePerson({ sub: "omar", name: "Omar Vale", email: "omar@example.com" });
    await page.goto("/sign-in");
    await goThrough(page, "Continue with Local", "Omar");
    await press(page, "Create account");
    await expectHeading(page, "Welcome, Omar Vale");
    const where = { providerAccountId: "omar" };
    const account = await db().account.findFirstOrThrow({ where });
    const { userId } = account;
    await db().user.update({ where: { id: userId }, data: { roles: ["Admin"] } });
    const secrets = (["access_token", "refresh_token", "id_token"] as const).flatMap((column) => [
      String(account[column]),
      String(openToken(account, column)),
    ]);
    async function expectNoToken(path: string) {
      const html = await (await page.request.get(path)).text();
      expect(
        secrets.filter((secret) => html.includes(secret)),
        path,
      ).toEqual([]);
    }
    for (const path of ["/", "/profile", "/link-account", `/admin/users/${userId}`]) await expectNoToken(path);

    await db().session.updateMany({ where: { userId }, data: { authenticatedAt: new Date(Date.now() - 660_000) } });
    await page.goto("/profile");
    await press(page, "Reveal");
    await expectHeading(page, "Confirm that it is you");
    await expect(page.getByRole("main").getByRole("button")).toHaveText(["Continue with Local"]);
    await goThrough(page, "Continue with Local", "Omar");
    const token = String(openToken(await db().account.findFirstOrThrow({ where }), "access_token"));
    await expect(page.locator("#tokens code")).toHaveText(token);

    secrets.push(token);
    await signInAs({ roles: ["Admin"] });
    await expectNoToken(`/profile?reveal=${account.id}`);
    expect(await db().auditEvent.count({ where: { type: "token_revealed", userId } })).toBe(1);
  });

  test("a missing page, a missing user and a forbidden page each say so", async ({ page, signInAs }) => {
    await signInAs();
    for (const [path, status, heading] of [
      ["/no-such-page", 404, "Page not found"],
      ["/users/nobody", 404, "Page not found"],
      ["/admin", 403, "Access denied"],
    ] as const) {
      expect((await page.goto(path))?.status(), path).toBe(status);
      await expectHeading(page, heading);
    }
  });

  test("while the database is down a page says so, and the session outlives it", async ({
    page,
    signInAs,
    startApp,
  }) => {
    await signInAs();
    const cutOff = await startApp({ DATABASE_URL: `postgres://nobody@127.0.0.1:${await freePort()}/none` });
    for (const path of ["/", "/profile", "/sign-in"]) {
      await page.goto(cutOff.url + path);
      await expectHeading(page, "The service is unavailable");
    }
    await page.goto("/profile");
    await expectHeading(page, "Profile");
  });
});

test("pages carry the security headers, and a CSP with a new nonce each time", async ({ request }) => {
  const [first, second] = [await request.get("/sign-in"), await request.get("/sign-in")];
  expect(first.headers()).toMatchObject({
    "strict-transport-security": "max-age=31536000; includeSubDomains",
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": expect.stringContaining("no-store"),
  });
  const policy = first.headers()["content-security-policy"];
  expect(policy).toContain("object-src 'none'; base-uri 'none'; frame-ancestors 'none'");
  expect(policy).not.toContain("unsafe");
  const nonce = policy.match(/script-src 'nonce-([^']+)'/)?.[1];
  const scripts = (await first.text()).match(/<script[^>]*>/g);
  expect(scripts?.filter((tag) => !tag.includes(`nonce="${nonce}"`))).toEqual([]);
  expect(second.headers()["content-security-policy"]).not.toContain(nonce);
});
