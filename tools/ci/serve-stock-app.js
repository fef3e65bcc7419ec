// Runs the app of stock-app.js in this folder, with Lanyard added, and checks it.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { startInbox } from "@/lib/dev/inbox";
import { startLocalProvider } from "@/lib/dev/local-provider";
import { freePort, loopback } from "@/lib/dev/ports";
import { startNode, stopProgram, waitForAnswer } from "@/lib/dev/programs";
import { query } from "@/lib/platform/db/query";
import { createTestDatabase } from "@/lib/testing/database";
import { testSettings } from "@/lib/testing/settings";
import { ownTable } from "./stock-app.js";
import { beRefused, compareLooks, inBrowser, linkAccount, signInForOrders, usePassword } from "./visit-stock-app.js";

/** `check` gets a function that gives what the program has printed. */
async function whileRunning(args, settings, url, check) {
  const program = startNode(args, { ...process.env, ...settings }, ["ignore", "pipe", "pipe"]);
  let printed = "";
  for (const stream of [program.stdout, program.stderr]) {
    stream.on("data", (chunk) => (printed += chunk)).pipe(process.stdout);
  }
  try {
    await waitForAnswer(program, url);
    await check(() => printed);
  } finally {
    await stopProgram(program);
  }
}

/** With no settings at all. A feature that is turned on meanwhile gets its page, and the headers for it. */
export async function checkDev() {
  const port = await freePort();
  const url = `http://localhost:${port}`;
  const config = readFileSync("lanyard.config.ts", "utf8");
  await whileRunning(["node_modules/.bin/lanyard", "dev"], { PORT: port }, url, async () => {
    await inBrowser((page) => signInForOrders(page, url));
    writeFileSync("lanyard.config.ts", config.replace("pathPrefix", "features: { apiKeys: true },\n  pathPrefix"));
    const ask = () => fetch(`${url}/account/security/api-keys`, { redirect: "manual" });
    await expect(async () => {
      const { status, headers } = await ask();
      expect([status, headers.get("x-frame-options")]).toEqual([307, "DENY"]);
    }).toPass({ timeout: 60_000, intervals: [2_000] });
  });
  writeFileSync("lanyard.config.ts", config);
}

/** `server` is what Node runs to serve the build. `more` may check more while it runs. */
export async function checkBuild(server, { basePath = "", more } = {}) {
  const port = await freePort();
  const url = `http://localhost:${port}${basePath}`;
  const database = await createTestDatabase({ migrated: false, plain: true });
  const inbox = await startInbox();
  const providers = await Promise.all(["local", "second"].map((id) => startLocalProvider({ appUrl: url, id })));
  const settings = Object.assign({}, testSettings, ...providers.map((provider) => provider.settings), {
    PORT: port,
    HOSTNAME: loopback,
    AUTH_URL: url,
    DATABASE_URL: database.url,
    SMTP_URL: inbox.smtpUrl,
    MAIL_FROM: "The shop <shop@example.com>",
    HTTPS_PROXY: `http://${loopback}:${await freePort()}`,
  });
  try {
    await query(database.url, ownTable);
    execSync("node_modules/.bin/lanyard migrate", { env: { ...process.env, ...settings }, stdio: "inherit" });

    await whileRunning(server, settings, url, async (printed) => {
      await inBrowser(async (page) => {
        await compareLooks(page, url, "sign-in");
        await signInForOrders(page, url);
        await linkAccount(page, url);
        await compareLooks(page, url, "profile");
        await usePassword(page, url, inbox);
        await beRefused(page, url);
      });
      assert.deepEqual(await (await fetch(`${url}/api/globals`)).json(), { datesAsUtc: false, dispatcher: "Agent" });
      await expect.poll(printed).toMatch(/^The shop's own line$/m);
      await more?.(settings);
    });
    const tables = await query(database.url, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
    assert.deepEqual(tables, [{ tablename: "User" }]);
    assert.deepEqual(await query(database.url, `SELECT * FROM "User"`), [{ id: 1, nickname: "Kept" }]);

    await whileRunning(server, { ...settings, AUTH_SECRET: "" }, url, async (printed) => {
      assert.equal((await fetch(`${url}/account/sign-in`)).status, 500);
      await expect.poll(printed).toMatch(/Fix these settings:\s+- AUTH_SECRET/);
      assert.equal((await fetch(`${url}/admin`)).status, 200);
    });
  } finally {
    await Promise.all([database, inbox, ...providers].map((service) => service.stop()));
  }
}
