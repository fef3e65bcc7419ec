// Builds a new project with Vercel's own builder, and uses the functions that it makes.
// It imports Lanyard's stand-ins, so run it as `node --import ./lib/cli/register.js tools/ci/check-vercel.js [tarball]`.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, renameSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { startInbox } from "@/lib/dev/inbox";
import { freePort } from "@/lib/dev/ports";
import { GitHubStandIn } from "@/lib/dev/stand-ins/github";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { query } from "@/lib/platform/db/query";
import { TestBrowser } from "@/lib/testing/browser-session";
import { createTestDatabase } from "@/lib/testing/database";
import { nextCode } from "@/lib/testing/mail";
import { forgetSettings, testSettings } from "@/lib/testing/settings";
import { run, runPacked, scratch, tarball } from "./project.js";
import { serveFunctions } from "./vercel-functions.js";

class HttpBrowser extends TestBrowser {
  async fetch(path, init = {}) {
    const url = new URL(path, AUTH_URL).href;
    const headers = { ...init.headers, cookie: await this.jar.getCookieString(url) };
    const response = await fetch(url, { ...init, headers, redirect: "manual" });
    for (const cookie of response.headers.getSetCookie()) await this.jar.setCookie(cookie, url);
    return response;
  }
}

const [project, builder] = ["project", "builder"].map((name) => join(scratch, name));
runPacked(tarball(), "new project", scratch);
mkdirSync(builder);
run("npm install --prefix . --prefer-offline --no-audit --no-fund @vercel/next@30.0.0", builder);
const fromBuilder = createRequire(join(builder, "package.json"));
const { download } = fromBuilder("@vercel/build-utils");

const port = await freePort();
const AUTH_URL = `http://localhost:${port}`;
const CRON_SECRET = "a-cron-secret-for-tests-only-0123456789abcdef";
const github = await new GitHubStandIn({ enterprise: true }).start();
const inbox = await startInbox();
const database = await createTestDatabase({ migrated: false, plain: true });
forgetSettings();
Object.assign(process.env, testSettings, github.env(), {
  VERCEL: "1",
  VERCEL_ENV: "production",
  AUTH_URL,
  CRON_SECRET,
  DATABASE_URL: database.url,
  SMTP_URL: inbox.smtpUrl,
  MAIL_FROM: "Lanyard <lanyard@example.com>",
});

try {
  // It installs the packages, and the command of vercel.json builds and migrates.
  const { buildCommand, crons } = JSON.parse(readFileSync(join(project, "vercel.json"), "utf8"));
  const built = await fromBuilder("@vercel/next").build({
    files: {},
    entrypoint: "package.json",
    workPath: project,
    repoRootPath: project,
    config: { buildCommand, zeroConfig: true },
    meta: { skipDownload: true },
  });
  const functions = await serveFunctions(built, { download, folder: join(scratch, "functions"), port });
  renameSync(project, join(scratch, "gone"));

  const userId = await signInAndRefresh();
  await runCron(crons[0].path, userId);
  await signUpWithPassword();
  console.log(`\nVercel's ${functions} functions passed in ${Math.round(process.uptime())} s.`);
} finally {
  await database.stop();
}
process.exit();

async function signInAndRefresh() {
  const browser = new HttpBrowser();
  await browser.signIn(github, makePerson({ picture: undefined, bio: "Draws maps", followers: 7 }));
  const userId = await browser.userId();
  await expectRefresh(async () => assert.match(await (await browser.fetch("/profile")).text(), /Draws maps/));
  return userId;
}

async function runCron(path, userId) {
  assert.equal((await fetch(AUTH_URL + path)).status, 401);
  const call = async () =>
    (await fetch(AUTH_URL + path, { headers: { authorization: `Bearer ${CRON_SECRET}` } })).json();
  // A job is first due after the call that has seen it, so let a day pass.
  await call();
  await query(database.url, `UPDATE "JobSchedule" SET "firedAt" = "firedAt" - interval '1 day'`);
  await expectRefresh(async () => {
    const { jobs } = await call();
    assert.equal(jobs["collect-followers"], "done");
    assert.deepEqual([...new Set(Object.values(jobs))], ["done"]);
  });
  assert.deepEqual(await query(database.url, `SELECT "userId", value FROM "DailyFigure"`), [{ userId, value: 7 }]);
}

/** This needs a native module, a worker thread and the mail renderer, which a bundle could each lack. */
async function signUpWithPassword() {
  const [browser, email] = [new HttpBrowser(), "omar@example.com"];
  await browser.post("/sign-up/submit", { name: "Omar Vale", email, password: "seven herons argue over tea" });
  await browser.submit({ code: await nextCode(inbox, email) });
  assert.equal((await browser.session()).user.email, email);
}

/** Lets the access token expire, and checks that `use` has stored a new one. */
async function expectRefresh(use) {
  github.expireAccessTokens();
  await query(database.url, `UPDATE "Account" SET expires_at = 1`);
  await use();
  const [{ expires_at }] = await query(database.url, `SELECT expires_at FROM "Account"`);
  assert(expires_at > Date.now() / 1000, "The token was not refreshed.");
}
