import { execFile } from "node:child_process";
import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { useStandIn } from "@/lib/testing/world";

function run(...words) {
  return new Promise((resolve) => {
    const env = { ...process.env, LOG_LEVEL: "info" };
    execFile(process.execPath, ["lib/cli/lanyard.js", "user", ...words], { env }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

test("the command makes the first administrator, and will not lock them", async () => {
  await db().user.create({ data: { id: "ines", email: "ines@example.com" } });
  expect(await run("add-role", "Ines@Example.com", "Admin")).toMatchObject({
    status: 0,
    stdout: "Ines@Example.com has the role Admin.\n",
  });
  expect(await db().auditEvent.findFirst()).toMatchObject({ type: "role_added", userId: "ines", actor: "cli" });

  expect(await run("lock", "ines", "--until", "2999-01-01")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("without an administrator"),
  });
  expect(JSON.parse((await run("show", "ines")).stdout)).toMatchObject({ roles: ["Admin"], lockedUntil: null });
});

test("the command says whether a lock has paused or deleted what the user holds", async () => {
  await db().user.create({ data: { id: "omar" } });
  const revokedAt = async () => (await db().user.findUnique({ where: { id: "omar" } })).accessRevokedAt;
  expect((await run("lock", "omar", "--until", "2999-01-01")).stdout).toContain("are paused until then");
  expect(await revokedAt()).toBeNull();
  expect((await run("lock", "omar", "--until", "2999-01-02", "--revoke")).stdout).toContain("are deleted");
  expect(await revokedAt()).not.toBeNull();
});

test("the command requires a second factor of one user, and ceases to", async () => {
  const browser = await signInAs();
  const id = await browser.userId();
  expect(await run("require-second-factor", id)).toMatchObject({
    status: 0,
    stdout: `${id} must have a second factor.\n`,
  });
  expect(await browser.session()).toBeNull();
  expect(await run("require-second-factor", id, "--off")).toMatchObject({ status: 0 });
  expect(await browser.userId()).toBe(id);
});

test("accounts that remember another issuer are refused until the command moves them", async () => {
  const standIn = await useStandIn();
  const userId = await (await signedInBrowser(standIn)).userId();
  const old = { type: "oidc", userId, providerAccountId: "1", issuer: "https://old.example.com" };
  await db().account.updateMany({ data: { issuer: old.issuer } });
  await db().account.create({ data: { ...old, provider: "other" } });

  expect((await run("move-issuer", "acme")).stdout).toContain(old.issuer);
  expect((await new TestBrowser().signIn(standIn)).query.error).toBe("issuer_changed");

  expect(await run("move-issuer", "acme", "--from", `${old.issuer}/`)).toMatchObject({ status: 0 });
  expect(await (await signedInBrowser(standIn)).userId()).toBe(userId);
  expect(await db().account.findMany({ where: { issuer: old.issuer } })).toMatchObject([{ provider: "other" }]);
});

test("a mistake in a filter of events is named", async () => {
  const answers = await Promise.all([run("events", "--before", "abc"), run("events", "--type", "signd_in")]);
  expect(answers).toMatchObject([
    { status: 1, stderr: expect.stringContaining("a whole number") },
    { status: 1, stderr: expect.stringMatching(/No event has the type "signd_in".*signed_in/) },
  ]);
});
