import { execFile } from "node:child_process";
import { beforeEach, expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { createServiceKey, listServiceKeys, revokeServiceKey } from "@/lib/tokens/service-keys";
import { signInForGrant } from "@/tools/testing/grants";

function run(...words) {
  return new Promise((resolve) => {
    execFile(process.execPath, ["lib/cli/lanyard.js", "key", ...words], (error, stdout) =>
      resolve({ status: error?.code ?? 0, stdout }),
    );
  });
}

let userId;

beforeEach(async () => {
  await db().serviceKey.deleteMany();
  useSettings({ SERVICE_API_KEY: "" });
  const grant = await signInForGrant(await useStandIn("acme"));
  await grant.browser.link(await useStandIn("files"));
  userId = grant.userId;
});

async function statuses(key, provider) {
  const service = new TestBrowser({ authorization: `Bearer ${key}` });
  const token = await service.fetch(`/api/v1/users/${userId}/tokens/${provider}`, { method: "POST" });
  return [token.status, (await service.fetch(`/api/v1/grants/${provider}`)).status];
}

test("a key opens only its providers, is named in the audit log, and is stored nowhere", async () => {
  const key = (await run("create", "reports", "--provider", "acme")).stdout.trim();
  expect(await statuses(key, "acme")).toEqual([200, 200]);
  expect(await statuses(key, "files")).toEqual([403, 403]);
  expect(await statuses(`${key}x`, "acme")).toEqual([401, 401]);

  const [listed] = await listServiceKeys();
  expect(listed).toEqual({ id: listed.id, name: "reports", providers: ["acme"], createdAt: expect.any(Date) });
  const events = await db().auditEvent.findMany({ omit: { id: true } });
  expect(events.filter(({ type }) => type === "token_released")).toMatchObject([
    { userId, details: { key: "reports", keyId: listed.id } },
  ]);
  expect(JSON.stringify([events, await db().serviceKey.findMany()])).not.toContain(key);

  expect(await run("revoke", "reports")).toMatchObject({ status: 0 });
  expect(await statuses(key, "acme")).toEqual([404, 404]);
});

test("a revocation ends one key, and leaves the others and SERVICE_API_KEY", async () => {
  const [old, kept] = [await createServiceKey("old", ["acme"]), await createServiceKey("kept", ["acme", "files"])];
  expect(await statuses(old, "acme")).toEqual([200, 200]);
  expect([await revokeServiceKey("old"), await revokeServiceKey("old")]).toEqual([true, false]);
  expect(await statuses(old, "acme")).toEqual([401, 401]);
  const SERVICE_API_KEY = "a-service-key-for-tests-only-0123456789";
  useSettings({ SERVICE_API_KEY });
  for (const key of [kept, SERVICE_API_KEY]) expect(await statuses(key, "files")).toEqual([200, 200]);
});

test("a taken name, a bad name and an unknown provider are refused", async () => {
  await createServiceKey("reports", ["acme"]);
  await expect(createServiceKey("reports", ["files"])).rejects.toThrow("already named");
  await expect(createServiceKey("SERVICE_API_KEY", ["acme"])).rejects.toThrow("cannot name a key");
  await expect(createServiceKey("other", ["acme", "nobody"])).rejects.toThrow('"nobody"');
  expect(await listServiceKeys()).toMatchObject([{ name: "reports", providers: ["acme"] }]);
});
