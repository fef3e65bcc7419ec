import { execFile } from "node:child_process";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { startInbox } from "@/lib/dev/inbox";
import { freePort } from "@/lib/dev/ports";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { reloadSettings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import { query } from "@/lib/platform/db/query";
import { table } from "@/lib/platform/db/table";
import { standIns } from "@/tools/stand-ins/providers";
import { reroute, rerouteEnv } from "@/tools/stand-ins/reroute";
import { examine } from "./examine";

const inbox = await startInbox();
const builtIn = await Promise.all(Object.values(standIns).map((StandIn) => new StandIn().start()));
afterAll(() => Promise.all([inbox, ...builtIn].map((server) => server.stop())));

function run(env) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      ["lib/cli/lanyard.js", "doctor"],
      { env: { ...process.env, ...env } },
      (error, out, err) => resolve({ status: error?.code ?? 0, output: out + err }),
    );
  });
}

/** The texts at one level, under these settings. */
async function findings(env, level = "fault") {
  const before = { ...process.env };
  Object.assign(process.env, env);
  reloadSettings();
  try {
    const all = (await examine()).flatMap((section) => section.findings);
    return all.filter((finding) => finding.level === level).map(({ text }) => text);
  } finally {
    for (const name of Object.keys(env)) delete process.env[name];
    Object.assign(process.env, before);
    reloadSettings();
  }
}

async function startAcme() {
  const acme = await startStandIn();
  onTestFinished(() => acme.stop());
  return acme;
}

const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);

test("a sound installation passes, and each redirect URI is printed", async () => {
  const providers = Object.assign({}, ...builtIn.map((standIn) => standIn.env()));
  const mail = { SMTP_URL: inbox.smtpUrl, MAIL_FROM: "hello@example.com" };
  const { status, output } = await run({ ...providers, ...mail, ...rerouteEnv(...builtIn) });

  expect(output).toContain("Found no fault.");
  expect(output).toContain("CLIENT_IP_HEADER is not set");
  expect(status).toBe(0);
  for (const { id, options } of builtIn) {
    expect(output).toContain(`http://localhost:3000/api/auth/callback/${id}\n`);
    expect(output).not.toContain(options.clientSecret);
  }
});

test("faults in several places are all named, with no secret, and the command fails", async () => {
  const acme = await startAcme();
  const port = await freePort();
  const { status, output } = await run({
    ...acme.env(),
    AUTH_ACME_SECRET: "hush-client",
    AUTH_GOOGLE_SECRET: "hush-google",
    DATABASE_URL: `postgres://app:hush-database@127.0.0.1:${port}/app`,
    SMTP_URL: `smtp://app:hush-mail@127.0.0.1:${port}`,
    MAIL_FROM: "hello@example.com",
  });

  expect(status).toBe(1);
  expect(output.match(/^ {2}fault .*/gm)).toEqual([
    expect.stringContaining("AUTH_GOOGLE_ID is not set"),
    expect.stringContaining("DATABASE_URL leads to no database"),
    expect.stringContaining("SMTP_URL does not let us in"),
    expect.stringContaining("refuses the id or the secret"),
  ]);
  expect(output).not.toContain("hush");
});

test("a wrong setting of the app's is named before anything is tried", async () => {
  expect(await findings({ AUTH_URL: "https://example.com/?page=1" })).toEqual([expect.stringContaining("AUTH_URL")]);
});

test.each([
  ["discovery", { status: 404 }, "openid-configuration answered 404"],
  ["discovery", { patch: { issuer: "https://other.example" } }, "names another issuer: https://other.example"],
  ["jwks", { body: { keys: [] } }, "lists no key"],
  ["token", { status: 502 }, "The token endpoint answered 502"],
  ["token", { headers: { date: new Date(Date.now() - 3_600_000).toUTCString() } }, "seconds ahead of its own"],
])("a provider's fault is found at %s: %#", async (endpoint, script, text) => {
  const acme = await startAcme();
  acme.always(endpoint, script);
  expect(await findings(acme.env())).toEqual([expect.stringContaining(text)]);
});

test("a secret near its end is a warning, and one past it a fault", async () => {
  const acme = await startAcme();
  const apple = builtIn.find(({ id }) => id === "apple");
  onTestFinished(reroute(apple));
  const soon = { ...apple.env(), AUTH_APPLE_SECRET: await apple.mintSecret(10 * 86_400) };

  expect(await findings(soon, "warning")).toContainEqual(expect.stringContaining("expires on"));
  expect(await findings(soon)).toEqual([]);
  expect(await findings({ ...acme.env(), AUTH_ACME_SECRET_EXPIRES: inDays(-2) })).toEqual([
    expect.stringContaining("expired on"),
  ]);
});

test("a migration that has not finished is named", async () => {
  const mark = (time) =>
    query(process.env.DATABASE_URL, `UPDATE ${table("_prisma_migrations")} SET finished_at = ${time}`);
  await mark("NULL");
  onTestFinished(() => mark("now()"));
  expect(await findings({})).toEqual([expect.stringMatching(/Not applied: \d+_init.*lanyard migrate/)]);
});

test("accounts from a provider's former issuer are a fault", async () => {
  const acme = await startAcme();
  const account = { type: "oidc", provider: "acme", providerAccountId: "1", issuer: "https://former.example" };
  await db().user.create({ data: { accounts: { create: account } } });
  expect(await findings(acme.env())).toEqual([expect.stringContaining("they came from https://former.example")]);
});
