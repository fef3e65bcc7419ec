// The manual's recipes as they are written, but for the hosts and the credentials.

import { exec, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { request } from "undici";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { freePort, listen } from "@/lib/dev/ports";
import { stopProgram, waitForAnswer } from "@/lib/dev/programs";
import { createClient } from "@/lib/features/oauth-server/clients";
import { signInAs } from "@/lib/testing/browser-session";
import { useConfig, useSettings } from "@/lib/testing/world";
import { answer } from "@/tools/testing/oauth-client";
import { serveRoutes } from "@/tools/testing/serve";

const installed = (path) => join(process.env.REAL_PROGRAMS, path);
let issuer, site, folder, browser, user;

beforeEach(async () => {
  const app = await serveRoutes();
  onTestFinished(app.stop);
  [issuer, site] = [app.port, await freePort()].map((port) => `http://localhost:${port}`);
  useSettings({ AUTH_URL: issuer });
  useConfig({ features: { oauthServer: true }, scopes: { "notes:read": "Read your notes" } });
  folder = mkdtempSync(join(tmpdir(), "lanyard-client-"));
  chmodSync(folder, 0o755);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  browser = await signInAs({ roles: ["Admin"] });
  ({ user } = await browser.session());
});

/** Registers the client of a section's first block of code, and gives its other blocks. */
async function recipe(heading) {
  const sections = readFileSync("docs/oauth-server.md", "utf8").split(/^##+ /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  const local = section
    .replaceAll("https://quill.example.com", issuer)
    .replaceAll(/https:\/\/\w+\.example\.com/g, site);
  const [command, ...blocks] = [...local.matchAll(/```\w*\n(.*?)```/gs)].map(([, code]) => code);
  const redirectUris = /--redirect-uri (\S+)/.exec(command)?.slice(1);
  const [confidential, device] = ["--confidential", "--device"].map((flag) => command.includes(flag));
  const made = await createClient({ name: heading, redirectUris, confidential, device }, { actor: "cli" });
  return blocks.map((code) => code.replace("<clientId>", made.clientId).replace("<clientSecret>", made.clientSecret));
}

function start(program, args, options = {}) {
  const child = spawn(program, args, { ...options, stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => stopProgram(child));
  let printed = "";
  child.stdout.on("data", (text) => {
    printed += text;
  });
  return Object.assign(child, { printed: () => printed });
}

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** Follows redirects between the program and the app, presses "Allow", and gives the program's last page. */
async function open(url) {
  if (new URL(url).origin === issuer) {
    const { page } = await browser.get(url);
    if (page === "/oauth/consent") await answer(browser);
    expect(browser.at.query).toHaveProperty("code");
    return open(browser.at.url.href);
  }
  const headers = { accept: "text/html", cookie: await browser.jar.getCookieString(url) };
  // `fetch` says that it is a script's request, which mod_auth_openidc does not send on to sign in.
  const { statusCode: status, headers: answered, body } = await request(url, { headers });
  const text = await body.text();
  for (const cookie of [answered["set-cookie"] ?? []].flat()) await browser.jar.setCookie(cookie, url);
  return answered.location ? open(new URL(answered.location, url).href) : new Response(text, { status });
}

test("Gitea makes an account for the user, as an administrator by their role, and finds it again", async () => {
  const [settings, command] = await recipe("Gitea");
  const ini = `RUN_MODE = prod
[server]\nHTTP_ADDR = 127.0.0.1\nHTTP_PORT = ${new URL(site).port}\nROOT_URL = ${site}/\nDISABLE_SSH = true\nOFFLINE_MODE = true
[database]\nDB_TYPE = sqlite3\nSQLITE_JOURNAL_MODE = WAL
[security]\nINSTALL_LOCK = true
[cron.update_checker]\nENABLED = false
${settings}`;
  mkdirSync(join(folder, "custom/conf"), { recursive: true });
  write("custom/conf/app.ini", ini);
  const env = { GITEA_WORK_DIR: folder, GITEA_CUSTOM: join(folder, "custom"), HOME: folder };
  const gitea = join(folder, "gitea");
  // It refuses to run as root, and the user `nobody` may not reach the place where it was installed.
  copyFileSync(installed("conda/bin/gitea"), gitea);
  const as = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  if (as.uid) execFileSync("chown", ["-R", "65534", folder]);
  const options = { ...as, cwd: folder, env: { ...env, PATH: `${folder}:${process.env.PATH}` } };
  await promisify(exec)(`gitea migrate && ${command}`, options);
  await waitForAnswer(start(gitea, ["web"], options), `${site}/api/healthz`);

  const [signedIn, names] = [browser, []];
  for (const _visit of ["first", "second"]) {
    browser = await signedIn.copy();
    await open(`${site}/user/oauth2/quill`);
    expect(await (await open(`${site}/user/settings/account`)).text()).toContain(user.email);
    names.push(/mira-holt-\w{8}/.exec(await (await open(`${site}/-/admin/users`)).text())?.[0]);
  }
  expect(names).toEqual([expect.any(String), names[0]]);
});

test("oauth2-proxy lets the user through to the site behind it", async () => {
  const upstream = createServer(({ headers }, response) =>
    response.end(`${headers["x-forwarded-email"]} ${headers["x-forwarded-groups"]}`),
  );
  onTestFinished(() => void upstream.close());
  const settings = (await recipe("oauth2-proxy"))[0]
    .replace("127.0.0.1:8080", `127.0.0.1:${await listen(upstream)}`)
    .replace("<cookieSecret>", "a-cookie-secret-for-tests-only!!");
  const flags = [
    `--config=${write("cfg", settings)}`,
    `--http-address=127.0.0.1:${new URL(site).port}`,
    "--cookie-secure=false",
  ];
  await waitForAnswer(start(installed("conda/bin/oauth2-proxy"), flags), `${site}/ping`);
  expect(await (await open(site)).text()).toBe(`${user.email} Visitor,Admin`);
  browser = await signInAs();
  expect((await open(site)).status).toBe(403);
});

test("Apache's mod_auth_openidc lets in the user who has the role, and no other", async () => {
  const modules = ["mpm_event", "authn_core", "authz_core", "authz_user", "auth_openidc"];
  const settings = `${modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join("\n")}
ServerName localhost\nListen 127.0.0.1:${new URL(site).port}\nUser nobody\nGroup nogroup
PidFile pid\nErrorLog "|/bin/cat"\nDocumentRoot ${folder}
${(await recipe("Apache"))[0]}`;
  mkdirSync(join(folder, "reports"));
  write("reports/today", "All is well.");
  await waitForAnswer(
    start("/usr/sbin/apache2", ["-d", folder, "-f", write("conf", settings), "-DFOREGROUND"], { detached: true }),
    site,
  );
  expect(await (await open(`${site}/reports/today`)).text()).toBe("All is well.");
  browser = await signInAs();
  expect((await open(`${site}/reports/today`)).status).toBe(401);
});

test("the recipe for a command-line tool works over plain HTTP, as against `npm run dev`", async () => {
  const [code] = await recipe("A command-line tool");
  const tool = start(process.execPath, ["--input-type=module", "--eval", `${code}; console.log(tokens.scope);`]);
  await expect.poll(tool.printed).toContain("enter");
  await answer(
    browser,
    "allow",
    await browser.post("/oauth/device/submit", { user_code: /enter (\S+)/.exec(tool.printed())[1] }),
  );
  await once(tool, "close");
  expect(tool.printed()).toContain("notes:read");
});

test("the MCP conformance suite passes the authorization server", async () => {
  const { port } = new URL(site);
  const { clientId } = await createClient(
    { name: "Suite", redirectUris: ["http://127.0.0.1/callback"] },
    { actor: "cli" },
  );
  const flags = ["--url", issuer, "--client-id", clientId, "--port", port, "--resource", `${issuer}/api/mcp`];
  const suite = start(
    installed("conda/bin/node"),
    [installed("node_modules/.bin/conformance"), "authorization", ...flags],
    { cwd: folder },
  );
  const ended = once(suite, "close");
  await expect.poll(suite.printed).toContain("Waiting");
  await open(/http\S+\/authorize\?\S+/.exec(suite.printed())[0]);
  expect([(await ended)[0], suite.printed()]).toEqual([0, expect.stringMatching(/Total: [1-9]\d* passed, 0 failed/)]);
});
