// `lanyard dev`

import { existsSync, renameSync, rmSync } from "node:fs";
import { PGlite } from "@electric-sql/pglite";
import { applyMigrations } from "@/lib/cli/apply-migrations";
import { lanyard } from "@/lib/cli/package";
import { query } from "@/lib/platform/db/query";
import { table } from "@/lib/platform/db/table";
import { openToAnySite } from "./any-site";
import { serveDatabase } from "./database";
import { makeAdminOnArrival } from "./first-admin";
import { startInbox } from "./inbox";
import { startLocalProvider } from "./local-provider";
import { startMailPreview } from "./mail-preview";
import { localSaml, missingPackages } from "./packages";
import { freePort, loopback } from "./ports";
import { program, waitForAnswer } from "./programs";
import { Run } from "./run";
import { GitHubStandIn } from "./stand-ins/github";
import { keptSecret, lockState, shareSettings, statePath } from "./state";

export function start(nextArguments: string[]) {
  return new Run().take([
    ["Settings", makeSettings],
    ["Database", startDatabase],
    ["Migrations", migrate],
    ["Inbox", startMail],
    ["Local provider", (run) => startProvider(run, "local", 4001)],
    ["Second provider", (run) => startProvider(run, "second", 4002)],
    ["SAML provider", startSaml],
    ["GitHub stand-in", startGitHub],
    ["Mail preview", previewMail],
    ["Administrator", chooseAdmin],
    ["App", (run) => startApp(run, nextArguments)],
    ["Worker", (run) => run.startProgram("The worker", [lanyard, "worker"])],
  ]);
}

async function makeSettings(run: Run) {
  run.onStop(lockState());
  run.offer({ AUTH_SECRET: keptSecret("auth-secret"), AUTH_TOKEN_KEYS: keptSecret("token-key") });

  const { AUTH_URL = "http://localhost:3000", PORT } = run.given;
  if (!/^https?:\/\//.test(AUTH_URL) || !URL.canParse(AUTH_URL)) {
    throw new Error("AUTH_URL is not a URL. Remove it, or write it as http://localhost:3000.");
  }
  const url = new URL(AUTH_URL);
  // Any other AUTH_URL is a tunnel's or a proxy's, and says nothing of our own port.
  const direct = url.protocol === "http:" && ["localhost", loopback].includes(url.hostname);
  const wanted = Number(PORT ?? ((direct && url.port) || 3000));
  if (!Number.isInteger(wanted) || wanted < 0 || wanted > 65_535) throw new Error("PORT must be a number up to 65535.");

  const port = await freePort(wanted);
  if (wanted && port !== wanted) console.log(`      Port ${wanted} is busy, so the app takes ${port}.`);
  if (direct) url.port = String(port);
  const home = url.href.replace(/(\/api\/auth)?\/?$/, "");
  Object.assign(run.made, { PORT: String(port), AUTH_URL: home });
  run.links.App = direct ? home : `${home} (listening on port ${port})`;
}

async function startDatabase(run: Run) {
  if (run.given.DATABASE_URL) return;
  const directory = statePath("database");
  if (!existsSync(directory)) {
    // Made aside, so that a first start that is cut short leaves no half of a database.
    const draft = statePath("database.new");
    rmSync(draft, { recursive: true, force: true });
    await (await PGlite.create(draft)).close();
    renameSync(draft, directory);
  }
  const pglite = await PGlite.create(directory).catch(() => {
    throw new Error(`The database in ${directory} does not open. Move that folder away to start with an empty one.`);
  });
  const database = await serveDatabase(pglite, await freePort(5433));
  run.onStop(database.stop);
  Object.assign(run.made, { DATABASE_URL: database.url, DIRECT_URL: database.url });
  run.links.Database = database.url;
}

async function migrate({ made, given }: Run) {
  await applyMigrations(made.DATABASE_URL ?? given.DIRECT_URL ?? String(given.DATABASE_URL), given.DATABASE_CA);
  if (made.DATABASE_URL) await openToAnySite(made.DATABASE_URL);
}

async function startMail(run: Run) {
  if (run.given.SMTP_URL) return;
  const inbox = await startInbox({ port: await freePort(1080), directory: statePath("mail") });
  run.onStop(inbox.stop);
  run.offer({ SMTP_URL: inbox.smtpUrl, MAIL_FROM: "Lanyard <lanyard@example.com>" });
  run.links.Inbox = inbox.url;
}

async function previewMail(run: Run) {
  const preview = await startMailPreview(run.environment(), await freePort(1081));
  run.onStop(preview.stop);
  run.links["Mail preview"] = preview.url;
}

async function startProvider(run: Run, id: string, port: number) {
  if (run.given[`AUTH_${id.toUpperCase()}_ID`]) return; // The developer has a provider of this name.
  const appUrl = run.setting("AUTH_URL");
  const provider = await startLocalProvider({ id, appUrl, port: await freePort(port), file: statePath(`${id}.json`) });
  run.onStop(provider.stop);
  run.offer(provider.settings);
  // So that an organization can name it as its own provider.
  run.offer({ AUTH_PRIVATE_ORIGINS: [run.made.AUTH_PRIVATE_ORIGINS, provider.url].filter(Boolean).join(",") });
  run.links[`${provider.name} provider`] = provider.url;
  await moveAccounts(run, id, provider.url);
}

async function startSaml(run: Run) {
  if (missingPackages(localSaml).length > 0) return;
  const { startSamlProvider } = await import("./saml-provider/server");
  const provider = await startSamlProvider({ appUrl: run.setting("AUTH_URL"), port: await freePort(4004) });
  run.onStop(provider.stop);
  run.offer({ AUTH_PRIVATE_ORIGINS: [run.made.AUTH_PRIVATE_ORIGINS, provider.url].filter(Boolean).join(",") });
  run.links["SAML metadata"] = provider.metadataUrl;
}

/** Never in a database of the developer's own, which may hold real users. */
async function chooseAdmin(run: Run) {
  if (!run.made.DATABASE_URL || !run.made.AUTH_LOCAL_ID) return;
  await makeAdminOnArrival(run.made.DATABASE_URL, "local", "maya");
  run.links.Administrator = "sign in with Local, as Maya";
}

/** It plays GitHub Enterprise Server, whose address is a setting. */
async function startGitHub(run: Run) {
  if (run.given.AUTH_GITHUB_ID) return;
  const github = await new GitHubStandIn({ enterprise: true, port: await freePort(4003), consentPage: true }).start();
  github.person = {
    sub: "1001",
    name: "Mira Holt",
    preferred_username: "mira-holt",
    email: "mira.holt@example.com",
    email_verified: true,
    bio: "A made-up person who draws maps.",
    location: "Tromsø",
    followers: 42,
  };
  run.onStop(() => github.stop());
  run.offer(github.env());
  await moveAccounts(run, "github", github.url);
}

/** On another port a provider has another issuer, but its people are the same. */
async function moveAccounts(run: Run, id: string, url: string) {
  const anyPort = String.raw`^http://127\.0\.0\.1:\d+`;
  await query(
    run.setting("DATABASE_URL"),
    `UPDATE ${table("Account", run.setting("DATABASE_URL"))} SET issuer = regexp_replace(issuer, $2, $3)
     WHERE provider = $1 AND issuer ~ $2`,
    [id, anyPort, url],
    run.given.DATABASE_CA,
  );
}

async function startApp(run: Run, nextArguments: string[]) {
  shareSettings({ ...run.made, DATABASE_URL: run.setting("DATABASE_URL") });
  // On loopback, since whoever reaches the app can sign in as any of the made-up people.
  const app = run.startProgram("The app", [program("next"), "dev", "--hostname", loopback, ...nextArguments]);
  // This also compiles the home page.
  await waitForAnswer(app, `http://localhost:${run.setting("PORT")}/`);
}
