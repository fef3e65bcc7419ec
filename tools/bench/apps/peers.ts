// One small app, three times: with Lanyard's package, with Auth.js and with Better Auth.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { versionsOf } from "@/lib/dev/packages";
import { freePort } from "@/lib/dev/ports";
import { program } from "@/lib/dev/programs";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { peersFor } from "@/lib/next/peers";
import { query } from "@/lib/platform/db/query";
import { testSettings } from "@/lib/testing/settings";
import type { Browser } from "../lab/browser";
import type { Lab, Settings } from "../lab/lab";
import type { App } from "./app";
import { lanyard, settingsFor } from "./lanyard";

const FOLDER = "tools/bench/peers";
const { AUTH_URL, AUTH_SECRET } = testSettings;
const quiet = { LANYARD_ENV_FILES: "off", NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1" };

function node(args: string[], cwd = ".", settings: Settings = { DIRECT_URL: "postgres://localhost/unused" }): string {
  const env = { ...process.env, ...quiet, AUTH_URL, AUTH_SECRET, ...settings };
  return execFileSync(process.execPath, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

const npm = (...args: string[]) => execFileSync("npm", args, { cwd: FOLDER, encoding: "utf8", stdio: "pipe" }).trim();

export const buildSmallApp = (name: string, settings?: Settings) =>
  node([resolve(program("next", FOLDER)), "build"], join(FOLDER, name), settings);

export function buildSmallApps(): void {
  console.log("Packing Lanyard, and building the small apps…");
  checkVersions();
  const tarball = npm("pack", "--silent", resolve("."));
  const forFeatures = Object.entries(versionsOf(peersFor({ features: ["oauthServer"] }))).map((pair) => pair.join("@"));
  npm("install", "--no-save", "--no-audit", "--no-fund", "--prefer-offline", `./${tarball}`, ...forFeatures);
  rmSync(join(FOLDER, tarball));
  for (const peer of ["authjs", "better-auth"]) {
    node([program("prisma"), "generate", "--schema", `${FOLDER}/${peer}/schema.prisma`]);
    buildSmallApp(peer);
  }
  buildSmallApp("lanyard", { BENCH_FEATURES: "on" });
  buildSmallApp("lanyard");
}

function checkVersions(): void {
  const read = (file: string) => JSON.parse(readFileSync(file, "utf8"));
  const { packages } = read("package-lock.json");
  for (const [name, version] of Object.entries(read("tools/bench/peers/package.json").dependencies)) {
    const ours = packages[`node_modules/${name}`]?.version ?? version;
    if (ours !== version)
      throw new Error(`The peers need Lanyard's ${name}. In tools/bench/peers: npm i -E ${name}@${ours}`);
  }
}

/** Lanyard's tables are in a schema of their own, as after `lanyard add`. */
export async function startWithPackage(lab: Lab, provider: StandIn, more: Settings = {}): Promise<App> {
  const folder = join(FOLDER, "lanyard");
  const settings = { ...settingsFor(provider), DATABASE_URL: await lab.cluster.createDatabase(), ...more };
  const port = await freePort();
  node(["../node_modules/.bin/lanyard", "migrate"], folder, { ...settings, AUTH_URL: `http://localhost:${port}` });
  const name = more.BENCH_FEATURES ? "Lanyard, every feature on" : "Lanyard";
  return { name, server: await lab.startServer("lanyard", folder, settings, port), ...lanyard };
}

export async function startPeers(lab: Lab, provider: StandIn, { withCookieCache = true } = {}): Promise<App[]> {
  async function start(peer: string, more: Settings = {}) {
    const folder = join(FOLDER, peer);
    const DATABASE_URL = await lab.cluster.createDatabase();
    const diff = ["migrate", "diff", "--from-empty", "--to-schema", `${folder}/schema.prisma`, "--script"];
    await query(DATABASE_URL, node([program("prisma"), ...diff]));
    return lab.startServer(peer, folder, { ...provider.env(), AUTH_SECRET, DATABASE_URL, ...more });
  }
  const peers = [
    { name: "Auth.js", server: await start("authjs"), ...authJs },
    { name: "Better Auth", server: await start("better-auth"), ...betterAuth },
  ];
  if (!withCookieCache) return peers;
  const server = await start("better-auth", { COOKIE_CACHE: "on" });
  return [...peers, { name: "Better Auth, cookie cache", server, ...betterAuth }];
}

type Client = Omit<App, "name" | "server">;

/** Auth.js's own client fetches a CSRF token before each of these. */
async function postWithToken(browser: Browser, path: string) {
  const { csrfToken } = JSON.parse((await browser.get("/api/auth/csrf")).body);
  return browser.postForm(path, { csrfToken });
}

const authJs: Client = {
  sessionPath: "/api/auth/session",
  async signIn(browser, provider, person) {
    const { location } = await postWithToken(browser, "/api/auth/signin/acme");
    return browser.approve(provider, person, location);
  },
  signOut: (browser) => postWithToken(browser, "/api/auth/signout"),
};

const betterAuth: Client = {
  sessionPath: "/api/auth/get-session",
  async signIn(browser, provider, person) {
    const { body } = await browser.postJson("/api/auth/sign-in/social", { provider: "acme", callbackURL: "/" });
    return browser.approve(provider, person, JSON.parse(body).url ?? body);
  },
  signOut: (browser) => browser.postJson("/api/auth/sign-out"),
};
