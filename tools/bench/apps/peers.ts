import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { program } from "@/lib/dev/programs";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { query } from "@/lib/platform/db/query";
import { testSettings } from "@/lib/testing/settings";
import type { Browser } from "../lab/browser";
import type { Lab, Settings } from "../lab/lab";
import type { App } from "./app";

const { AUTH_URL, AUTH_SECRET } = testSettings;
const quiet = { LANYARD_ENV_FILES: "off", NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1" };

function node(...args: string[]): string {
  const env = { ...process.env, ...quiet, AUTH_URL, AUTH_SECRET, DIRECT_URL: "postgres://localhost/unused" };
  return execFileSync(process.execPath, args, { env, encoding: "utf8", stdio: "pipe" });
}

export function buildPeers(): void {
  console.log("Installing and building the peers…");
  checkVersions();
  execFileSync("npm", ["install", "--no-audit", "--no-fund"], { cwd: "tools/bench/peers", stdio: "pipe" });
  for (const peer of ["authjs", "better-auth"]) {
    node(program("prisma"), "generate", "--schema", `tools/bench/peers/${peer}/schema.prisma`);
    node(program("next", "tools/bench/peers"), "build", `tools/bench/peers/${peer}`);
  }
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

export async function startPeers(lab: Lab, provider: StandIn): Promise<App[]> {
  async function start(peer: string, more: Settings = {}) {
    const folder = `tools/bench/peers/${peer}`;
    const DATABASE_URL = await lab.cluster.createDatabase();
    const schema = `${folder}/schema.prisma`;
    await query(
      DATABASE_URL,
      node(program("prisma"), "migrate", "diff", "--from-empty", "--to-schema", schema, "--script"),
    );
    return lab.startServer(peer, folder, { ...provider.env(), AUTH_SECRET, DATABASE_URL, ...more });
  }
  return [
    { name: "Auth.js", server: await start("authjs"), ...authJs },
    { name: "Better Auth", server: await start("better-auth"), ...betterAuth },
    { name: "Better Auth, cookie cache", server: await start("better-auth", { COOKIE_CACHE: "on" }), ...betterAuth },
  ];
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
