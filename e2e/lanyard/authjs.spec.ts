import { expect, test } from "@/lib/testing/fixtures";
import { press } from "@/lib/testing/steps";
import { createPasswordUser, PASSWORD } from "@/tools/testing/passwords";

/** Opens the test page in an app whose callbacks store all that an update sends, and show `theme`. */
async function open(page, startApp) {
  const { url } = await startApp({ TEST_CONFIG: "callbacks" });
  await page.goto(`${url}/test/authjs`);
  await expect(page.getByTestId("client")).toHaveText("unauthenticated");
  return url;
}

const call = (page, name, ...args) => page.evaluate(([name, args]) => window.authjs[name](...args), [name, args]);

test("next-auth/react signs in, updates and signs out", async ({ page, startApp }) => {
  const url = await open(page, startApp);
  const { email } = await createPasswordUser();
  expect(await call(page, "getProviders")).toMatchObject({ local: { type: "oidc" } });
  expect(await call(page, "getCsrfToken")).not.toBe("");

  const signIn = (password) => call(page, "signIn", "credentials", { email, password, redirect: false });
  expect(await signIn("wrong")).toMatchObject({ error: "CredentialsSignin", code: "wrong_password", url: null });
  expect(await signIn(PASSWORD)).toMatchObject({ ok: true, url: `${url}/test/authjs` });
  await expect(page.getByTestId("client")).toHaveText("Ines Marlow, light");

  await call(page, "update", { theme: "dark" });
  await expect(page.getByTestId("client")).toHaveText("Ines Marlow, dark");
  expect(await call(page, "getSession")).toMatchObject({ theme: "dark" });
  expect(await (await page.request.get(`${url}/test/authjs/wrapped`)).json()).toMatchObject({ theme: "dark" });

  await call(page, "signOut", { redirect: false });
  await expect(page.getByTestId("client")).toHaveText("unauthenticated");
});

test("server actions sign in, update and sign out", async ({ page, startApp }) => {
  const url = await open(page, startApp);
  const { email } = await createPasswordUser();
  const server = page.getByTestId("server");
  async function send(button, password) {
    await page.getByLabel("Email").fill(email);
    await page.getByLabel("Password").fill(password);
    await press(page, button);
  }

  await send("Send", "wrong");
  await expect(page).toHaveURL(/refused=CredentialsSignin.wrong_password/);
  await send("Send", PASSWORD);
  await expect(page).toHaveURL(/\?in/);
  await expect(server).toHaveText("Ines Marlow, light");
  await press(page, "Update");
  await expect(page).toHaveURL(/updated=sepia/);
  await expect(server).toHaveText("Ines Marlow, sepia");
  expect((await page.request.get(`${url}/test/authjs?role=Admin`)).status()).toBe(403);
  await press(page, "Leave");
  await expect(server).toHaveText("nobody");

  await send("Stay", PASSWORD);
  await expect(server).toHaveText("Ines Marlow, light");
  const signOutFrom = (origin) =>
    page.request.post(`${url}/test/authjs/wrapped`, { headers: { origin }, maxRedirects: 0 });
  const session = async () => (await page.request.get(`${url}/api/auth/session`)).json();
  expect((await signOutFrom("https://elsewhere.example")).status()).toBe(500);
  expect(await session()).not.toBeNull();
  await signOutFrom(url);
  expect(await session()).toBeNull();
});

test("both kinds of signIn go through a provider, with only the allowed parameters", async ({ page }) => {
  const authorization = () => page.waitForRequest(/code_challenge=/).then((request) => new URL(request.url()));
  const person = /Continue as.*Maya/;
  await page.goto("/test/authjs");
  await expect(page.getByTestId("client")).toHaveText("unauthenticated");
  const [asked] = await Promise.all([authorization(), press(page, "Provider")]);
  expect([asked.searchParams.get("prompt"), asked.searchParams.get("display")]).toEqual(["login", null]);
  await press(page, person);
  await expect(page).toHaveURL(/sign-in\/welcome/);
  await press(page, "Create account");
  await expect(page).toHaveURL(/\?back/);
  await expect(page.getByTestId("client")).toContainText("Maya");

  await page.evaluate(() => void window.authjs.signOut({ redirectTo: "/test/authjs?out" }));
  await expect(page).toHaveURL(/\?out/);
  await expect(page.getByTestId("client")).toHaveText("unauthenticated");
  await page.evaluate(
    () => void window.authjs.signIn("local", { redirectTo: "/test/authjs?again" }, { prompt: "login" }),
  );
  await press(page, person);
  await expect(page).toHaveURL(/\?again/);
  await expect(page.getByTestId("server")).toContainText("Maya");
});
