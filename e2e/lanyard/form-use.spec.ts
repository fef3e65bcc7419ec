import { db } from "@/lib/platform/db/client";
import { giveAuthenticator } from "@/lib/testing/factors";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, expectHeading, press, pressAndConfirm } from "@/lib/testing/steps";
import { ageSessions } from "@/tools/testing/forms";
import { createPasswordUser, PASSWORD } from "@/tools/testing/passwords";

async function fillSignIn(page, email, password = PASSWORD) {
  await page.goto("/sign-in?returnTo=/security");
  await page.locator("[name=email]").fill(email);
  await page.getByLabel("Password").fill(password);
}

const signIn = (page) => page.getByLabel("Password").press("Enter");

test("before React has loaded, a form is sent once and shows that it is busy", async ({ page }) => {
  await page.route("**/_next/**/*.js*", (route) => route.abort());
  let posts = 0;
  // A 204 leaves the page as it is, as a slow line would.
  await page.route("**/sign-in/start", (route) => route.fulfill({ status: 204 }).then(() => posts++));
  await fillSignIn(page, "ines@example.com");
  const send = () => page.getByLabel("Password").evaluate((input) => input.form.requestSubmit());
  await send();
  await expect.poll(() => posts).toBe(1);
  await expect(page.locator("form[aria-busy=true]")).toHaveCount(1);
  await send();
  await page.waitForTimeout(200);
  expect(posts).toBe(1);

  await page.keyboard.press("Escape");
  await send();
  await expect.poll(() => posts).toBe(2);
});

test("what is typed into a textarea before React has loaded stays", async ({ page }) => {
  const held = [];
  await page.route("**/_next/**/*.js*", (route) => held.push(route));
  await page.goto("/note", { waitUntil: "commit" });
  await page.getByLabel("Text").fill("As it was changed");

  // This lets the held requests through.
  await page.unrouteAll();
  await expect(async () => {
    await press(page, "Count");
    await expect(page.getByText("Counted")).toBeVisible({ timeout: 500 });
  }).toPass();
  expect(held).not.toEqual([]);
  await expect(page.getByLabel("Text")).toHaveValue("As it was changed");
});

test("a mistake stands at its field, which has the focus, and the password can be shown", async ({ page }) => {
  const { email } = await createPasswordUser();
  await fillSignIn(page, email, "not the password");
  await signIn(page);
  const password = page.getByLabel("Password");
  await expect(password).toHaveAttribute("aria-invalid", "true");
  await expect(password).toHaveAccessibleDescription(/do not match/);
  await expect(password).toBeFocused();
  await expect(password).toHaveValue("");
  await expect(page.locator("[name=email]")).toHaveValue(email);
  await expect(page.getByRole("main").getByRole("alert")).toHaveCount(1);
  await expect(page.getByText("Reference")).toHaveCount(0);

  await password.fill("another try");
  await press(page, "Show password");
  await expect(password).toHaveAttribute("type", "text");
  await expectAccessible(page);
});

test("a download that had to wait for /confirm is one press away, and leaves its form usable", async ({ page }) => {
  const { id, email } = await createPasswordUser();
  await fillSignIn(page, email);
  await signIn(page);
  await page.waitForURL("/security");
  await ageSessions(id);
  await press(page, /Download/);
  await page.getByLabel("Password").fill(PASSWORD);
  await signIn(page);
  await expectHeading(page, "Finish what you started");
  await expectAccessible(page);

  const [download] = await Promise.all([page.waitForEvent("download"), press(page, /Download/)]);
  expect(download.suggestedFilename()).toBe("my-data.json");
  await expect(page.locator("[data-busy]")).toHaveCount(0, { timeout: 3_000 });
});

test("a refused claim keeps its values, and the other forms of its route stay empty", async ({ page, signInAs }) => {
  const { id } = await signInAs({ roles: ["Admin"] });
  await page.goto(`/admin/users/${id}`);
  const claim = page.getByLabel("Claim", { exact: true });
  await claim.fill("two words");
  await page.getByLabel("Value").fill("5");
  await press(page, "Set claim");
  await expect(claim).toHaveAccessibleDescription(/cannot be stored/);
  await expect(claim).toHaveValue("two words");
  await expect(page.getByLabel("Value")).toHaveValue("5");
  await expect(page.getByLabel("Role", { exact: true })).toHaveValue("");
});

test("a question can be refused by keyboard, and new codes can be copied", async ({ page, context, signInAs }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await giveAuthenticator((await signInAs()).id);
  await page.goto("/security");
  await page.getByRole("button", { name: "Turn off" }).press("Enter");
  await expect(page.getByRole("button", { name: "Cancel" })).toBeFocused();
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alertdialog")).toBeHidden();

  await pressAndConfirm(page, "Make new");
  await press(page, "Copy");
  await expect(page.getByRole("button", { name: "Copied" })).toBeVisible();
  const shown = await page.getByRole("main").getByRole("listitem").allTextContents();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(shown.join("\n"));
});

test("Enter in the password to remove asks first, once the field is filled", async ({ page, second }) => {
  const { id: userId, email } = await createPasswordUser();
  await db().account.create({
    data: { userId, type: "oidc", provider: "second", providerAccountId: userId, issuer: second.url },
  });
  await fillSignIn(page, email);
  await signIn(page);
  await expectHeading(page, "Security");
  await page.goto("/security/password");
  await page.getByRole("main").locator("summary").click();
  const field = page.getByLabel("Password to remove");
  await field.press("Enter");
  await expect(page.getByRole("alertdialog")).toBeHidden();
  await field.fill(PASSWORD);
  await field.press("Enter");
  await expect(page.getByRole("button", { name: "Cancel" })).toBeFocused();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL("/security?notice=password_removed");
});

test.describe("with JavaScript off", () => {
  test.use({ javaScriptEnabled: false });

  test("a form asks first, and a second click on a slow line ends as the first did", async ({ page, signInAs }) => {
    const { id } = await signInAs();
    await giveAuthenticator(id);
    await page.goto("/security");
    await press(page, "Turn off");
    const yes = await page.getByRole("alertdialog").getByRole("button", { name: "Turn off" }).boundingBox();
    const isOn = async () => (await db().authenticatorApp.count({ where: { userId: id } })) === 1;
    expect(await isOn()).toBe(true);

    // The first request reaches the app, and its answer never reaches the browser.
    await page.route(
      "**/turn-off",
      (route) => route.fetch({ maxRedirects: 0 }).then(() => route.fulfill({ status: 204 })),
      { times: 1 },
    );
    await page.mouse.click(yes.x + 10, yes.y + 10);
    await expect.poll(isOn).toBe(false);
    await page.mouse.click(yes.x + 10, yes.y + 10);
    await page.waitForURL(/notice=second_factor_off/);
  });
});
