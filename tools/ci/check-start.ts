// Checks `npm run dev` as a developer meets it: it comes up beside a busy port, stops on Ctrl-C leaving nothing
// behind, and finds its data again. It uses the checkout's own `.lanyard`, so it is meant for CI.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { listen, loopback } from "@/lib/dev/ports";
import { query } from "@/lib/platform/db/query";

const busy = createServer((_, response) => response.end());
const port = await listen(busy);
const id = randomUUID();

const firstIssuer = await withDev(async (link) => {
  assert.notEqual(new URL(link("App")).port, String(port));
  const signIn = await (await fetch(`${link("App")}/sign-in`)).text();
  const printedByNext = link("App").replace("localhost", loopback);
  assert.equal(
    (await fetch(`${printedByNext}/sign-in/code?a=1`, { redirect: "manual" })).headers.get("location"),
    `${link("App")}/sign-in/code?a=1`,
  );
  assert.equal((await fetch(printedByNext)).url, `${link("App")}/`);
  for (const provider of ["local", "second"]) assert.match(signIn, new RegExp(`value="${provider}"`));
  for (const label of ["Inbox", "Mail preview", "Local provider", "Second provider"]) {
    assert.ok((await fetch(link(label), { headers: { accept: "text/html" } })).ok, label);
  }

  await query(link("Database"), `INSERT INTO "User" (id, name) VALUES ($1, 'Kept')`, [id]);
  await query(
    link("Database"),
    `INSERT INTO "Account" (id, "userId", type, provider, "providerAccountId", issuer)
     VALUES ($1, $1, 'oidc', 'local', $1, $2)`,
    [id, link("Local provider")],
  );
  return link("Local provider");
});

busy.close();
await listen(busy, Number(new URL(firstIssuer).port));

await withDev(async (link) => {
  assert.notEqual(link("Local provider"), firstIssuer);
  const accounts = await query(link("Database"), `SELECT issuer FROM "Account" WHERE id = $1`, [id]);
  assert.deepEqual(accounts, [{ issuer: link("Local provider") }]);
  await query(link("Database"), `DELETE FROM "User" WHERE id = $1`, [id]);
});

busy.close();
console.log("npm run dev came up twice, kept its data and stopped cleanly.");

/** Runs `npm run dev` around a check, which can look up what it printed beside a label. */
async function withDev<T>(check: (link: (label: string) => string) => Promise<T>) {
  // A terminal gives a command a process group of its own, and Ctrl-C goes to all of it.
  const env = { ...process.env, PORT: String(port), LANYARD_ENV_FILES: "off" };
  const dev = spawn("npm", ["run", "dev"], { env, detached: true, stdio: ["ignore", "pipe", "inherit"] });
  const group = -Number(dev.pid);
  const closed = once(dev, "close");
  let output = "";
  dev.stdout.on("data", (chunk) => {
    output += chunk;
    process.stdout.write(chunk);
  });
  const link = (label: string) => output.match(new RegExp(`^  ${label}  +(\\S+)`, "m"))?.[1] ?? "";

  try {
    await waitUntil("npm run dev comes up", 600, () => link("Second provider") !== "" || dev.exitCode !== null);
    assert.equal(dev.exitCode, null, "npm run dev stopped by itself");
    const result = await check(link);

    process.kill(group, "SIGINT");
    await waitUntil("Ctrl-C ends every process", 60, () => !send(group, 0));
    await closed;
    assert.ok(!existsSync(".lanyard/pid"), "its lock is left behind");
    for (const label of ["App", "Inbox", "Local provider"]) await assert.rejects(fetch(link(label)), label);
    return result;
  } finally {
    send(group, "SIGKILL");
  }
}

async function waitUntil(what: string, seconds: number, done: () => boolean) {
  for (const deadline = Date.now() + seconds * 1000; !done(); await sleep(100)) {
    assert.ok(Date.now() < deadline, `Not within ${seconds} s: ${what}`);
  }
}

/** Signals a process group, and says whether anything was left in it. */
function send(group: number, signal: NodeJS.Signals | 0) {
  try {
    return process.kill(group, signal);
  } catch {
    return false;
  }
}
