import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openToAnySite } from "@/lib/dev/any-site";
import { readEnvFiles } from "@/lib/dev/env-files";
import { startInbox } from "@/lib/dev/inbox";
import { startLocalProvider } from "@/lib/dev/local-provider";
import { freePort, loopback } from "@/lib/dev/ports";
import { program, startNode, stopProgram, waitForAnswer } from "@/lib/dev/programs";
import { createTestDatabase } from "@/lib/testing/database";
import { isShellSetting, testSettings } from "@/lib/testing/settings";

/** A blank value turns a setting off. */
export type Settings = Record<string, string>;
export type App = Awaited<ReturnType<typeof startApp>>;
export type Stack = Awaited<ReturnType<typeof startStack>>;

/** Whose build this worker runs. A worker serves one of Playwright's projects. */
let appFolder = ".";

/** Where that build answers on this port, with its `basePath`. */
export function urlAt(port: number, host = "localhost"): string {
  const { basePath } = JSON.parse(readFileSync(join(appFolder, ".next/routes-manifest.json"), "utf8"));
  return `http://${host}:${port}${basePath}`;
}

/** The production build on a fresh database, with an inbox and both local providers. */
export async function startStack(folder = ".") {
  appFolder = folder;
  const database = await createTestDatabase();
  const inbox = await startInbox();
  const port = await freePort();
  const appUrl = urlAt(port);
  const local = await startLocalProvider({ appUrl, id: "local" });
  const second = await startLocalProvider({ appUrl, id: "second" });
  const stopServices = () => Promise.all([database, inbox, local, second].map((service) => service.stop()));

  await openToAnySite(database.url);

  const settings: Settings = {
    ...testSettings,
    ...local.settings,
    ...second.settings,
    AUTH_URL: appUrl,
    AUTH_RATE_LIMIT: "off",
    DATABASE_URL: database.url,
    SMTP_URL: inbox.smtpUrl,
    MAIL_FROM: "Lanyard <lanyard@example.com>",
    SERVICE_API_KEY: "a-service-key-for-tests-only-0123456789abcdef",
    CRON_SECRET: "a-cron-secret-for-tests-only-0123456789abcdef",
  };
  const app = await startApp(settings, port).catch(async (error) => {
    await stopServices();
    throw error;
  });
  return {
    app,
    folder: appFolder,
    settings,
    database,
    inbox,
    local,
    second,
    stop: () => app.stop().then(stopServices),
  };
}

/** Runs `next start` with these settings and no others. If it stops instead, the error holds what it printed. */
export async function startApp(settings: Settings, port: number) {
  const shell = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isShellSetting(name)));
  // Next.js reads the `.env` files whatever we say, but leaves a variable alone that is set, even to nothing.
  const blanks = Object.fromEntries(Object.keys(readEnvFiles("production")).map((name) => [name, ""]));
  const env = { ...blanks, ...shell, ...settings, NODE_ENV: "production" as const, PORT: String(port) };
  const child = startNode([program("next"), "start", appFolder, "--hostname", loopback], env, [
    "ignore",
    "pipe",
    "pipe",
  ]);

  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (text) => {
      output += text;
    });
  }

  await waitForAnswer(child, `${urlAt(port, loopback)}/api/health/live`).catch(async (error) => {
    await stopProgram(child);
    throw new Error(`${error.message}\n${output}`);
  });
  return { url: urlAt(port), program: child, output: () => output, stop: () => stopProgram(child) };
}
