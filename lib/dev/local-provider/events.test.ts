import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { pickPerson } from "@/lib/testing/pick-person";
import { useSettings } from "@/lib/testing/world";
import { postEvent } from "@/tools/testing/security-events";
import { listen } from "../ports";
import { startLocalProvider } from ".";

test("each event of the switches page takes effect in the app", async () => {
  const app = createServer(async (request, response) => {
    response.writeHead((await postEvent("local", await text(request))).status).end();
  });
  const appUrl = `http://127.0.0.1:${await listen(app)}`;
  const local = await startLocalProvider({ appUrl });
  onTestFinished(() => local.stop().then(() => void app.close()));
  useSettings({ ...local.settings, AUTH_URL: appUrl });

  const browser = new TestBrowser();
  async function signIn() {
    const { url } = await browser.post("/sign-in/start", { provider: "local" });
    const { page } = await browser.get(await pickPerson(url, { person: "maya" }));
    if (page === "/sign-in/welcome") await browser.submit({ name: "Maya Lindqvist", email: "maya@example.com" });
    await browser.userId();
  }
  async function send(event) {
    const page = await fetch(local.url, { method: "POST", body: new URLSearchParams({ about: "maya", event }) });
    expect(await page.text()).toContain("The app has accepted");
  }

  await signIn();
  local.savePerson({ sub: "maya", department: "Sales" });
  await send("Claims changed");
  expect(await db().accountClaim.findFirst({ where: { name: "urn:local:department" } })).toMatchObject({
    value: "Sales",
  });
  await send("Tokens revoked");
  expect((await db().account.findFirstOrThrow()).deadAt).not.toBeNull();
  await send("Session revoked");
  expect(await browser.session()).toBeNull();
  await signIn();
  await send("Account disabled");
  expect(await browser.session()).toBeNull();
});
