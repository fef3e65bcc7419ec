import { execFile } from "node:child_process";
import { beforeEach, expect, test } from "vitest";
import { currentSigningKey } from "@/lib/api/jwt/signing-keys";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { schemaOf } from "@/lib/platform/config/database-schema";
import { settings } from "@/lib/platform/config/settings";
import { countOldValues, rekey } from "@/lib/platform/crypto/rekey";
import { newestPrefix } from "@/lib/platform/crypto/seal";
import { db, pool } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { hashRecoveryCodes, spendRecoveryCode } from "@/lib/sign-in/second-factor/recovery-codes";
import { sealAuthenticatorSecret } from "@/lib/sign-in/second-factor/totp";
import { TestBrowser } from "@/lib/testing/browser-session";
import { emptyDatabase } from "@/lib/testing/database";
import { testSettings } from "@/lib/testing/settings";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { openToken, sealToken } from "@/lib/tokens/accounts/grant";
import { saveRevocation, tryRevocation } from "@/lib/tokens/revoke";
import { signInForGrant } from "@/tools/testing/grants";

const oldKey = testSettings.AUTH_TOKEN_KEYS;
const newKey = "a-newer-key-for-tests-only-0123456789abcdef";

beforeEach(() => emptyDatabase(settings().DATABASE_URL));

function runRekey(): Promise<{ failed: boolean; output: string }> {
  return new Promise((resolve) =>
    execFile(process.execPath, ["lib/cli/lanyard.js", "rekey"], (error, stdout, stderr) =>
      resolve({ failed: Boolean(error), output: stdout + stderr }),
    ),
  );
}

/** Searches whole tables, so it does not share the command's list of columns. */
async function tablesHolding(text: string): Promise<string[]> {
  const tables = await pool().query("SELECT tablename FROM pg_tables WHERE schemaname = $1 ORDER BY 1", [
    schemaOf(settings().DATABASE_URL),
  ]);
  const found = [];
  for (const { tablename } of tables.rows) {
    const { rowCount } = await pool().query(`SELECT FROM ${table(tablename)} t WHERE strpos(t::text, $1) > 0`, [text]);
    if (rowCount) found.push(tablename);
  }
  return found;
}

test("after `lanyard rekey` the old key can go: sessions, tokens, secrets and paused sign-ins all work", async () => {
  const acme = await useStandIn();
  const [grant, leaver] = [await signInForGrant(acme), await signInForGrant(acme)];
  const { userId } = grant;
  await saveRevocation(db(), await leaver.row());
  await db().account.delete({ where: { id: leaver.accountId } });
  const { recoveryKey, hashes } = hashRecoveryCodes(userId, ["a-code"]);
  await db().authenticatorApp.create({
    data: { userId, secret: sealAuthenticatorSecret(userId, "AAAA"), recoveryKey },
  });
  await db().recoveryCode.createMany({ data: hashes.map((hash) => ({ userId, hash })) });
  const { kid } = await currentSigningKey();
  const newcomer = new TestBrowser();
  await newcomer.through(acme, makePerson());
  const [oldPrefix, { generation }] = [newestPrefix(), await grant.row()];
  expect(await tablesHolding(oldPrefix)).toEqual([
    "Account",
    "Attempt",
    "AuthenticatorApp",
    "Revocation",
    "SigningKey",
  ]);

  useSettings({ AUTH_TOKEN_KEYS: `${newKey},${oldKey}` });
  await grant.workingToken();
  expect(await runRekey()).toEqual({ failed: false, output: expect.stringContaining("8 of 8 values") });
  expect(await tablesHolding(oldPrefix)).toEqual([]);
  expect(await grant.row()).toMatchObject({ generation });

  useSettings({ AUTH_TOKEN_KEYS: newKey, AUTH_SECRET: "a-newer-secret-for-tests-only-0123456789abcdef" });
  expect(await grant.browser.userId()).toBe(userId);
  await grant.expire();
  await grant.workingToken();
  expect(await spendRecoveryCode(userId, "a-code")).toBe(true);
  expect(await currentSigningKey()).toMatchObject({ kid });
  expect(await tryRevocation(await db().revocation.findFirstOrThrow())).toBe(true);
  await newcomer.submit({ name: "Omar Vale" });
  expect(await newcomer.session()).not.toBeNull();
});

test("a value under a missing key is named and left untouched, and the command fails", async () => {
  const grant = await signInForGrant(await useStandIn());
  const [before, keyId] = [await grant.row(), newestPrefix().split(".")[1]];
  useSettings({ AUTH_TOKEN_KEYS: newKey });
  expect(await runRekey()).toEqual({ failed: true, output: expect.stringContaining(`sealed under key ${keyId}`) });
  expect(await grant.row()).toEqual(before);
});

test("a token that is replaced during the run stays replaced, past the first page too", async () => {
  const { id: userId } = await db().user.create({ data: {} });
  const ids = Array.from({ length: 520 }, (_, index) => String(index).padStart(3, "0"));
  const shared = { userId, type: "oauth", provider: "acme", issuer: "https://id.example.com" };
  await db().account.createMany({
    data: ids.map((id) => ({ ...shared, id, providerAccountId: id, access_token: sealToken(id, "access_token", id) })),
  });
  useSettings({ AUTH_TOKEN_KEYS: `${newKey},${oldKey}` });

  // By its first report, the run has read the old value of this row, and is far from writing it.
  const data = { access_token: sealToken("499", "access_token", "newer") };
  let replaced: Promise<unknown> | undefined;
  await rekey(() => {
    replaced ??= Promise.resolve(db().account.update({ where: { id: "499" }, data }));
  });
  await replaced;

  const accounts = await db().account.findMany({ orderBy: { id: "asc" } });
  expect(accounts.map((account) => openToken(account, "access_token"))).toEqual(ids.with(499, "newer"));
  expect(await countOldValues()).toBe(0);
});

test("a refresh that began before the run is stored after it", async () => {
  const acme = await useStandIn("acme", { refresh: "rotate-strict" });
  const grant = await signInForGrant(acme);
  await grant.expire();
  useSettings({ AUTH_TOKEN_KEYS: `${newKey},${oldKey}` });
  const held = acme.hold("refresh", { when: "after" });
  const late = grant.workingToken();
  await held.arrived;
  await rekey(() => {});
  held.release();
  await late;
  await finishBackgroundWork();
  expect(acme.accepts((await grant.refreshToken()) ?? "")).toBe(true);
});
