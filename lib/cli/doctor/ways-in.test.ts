import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { providers } from "@/lib/providers/registry";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { useConfig, useSettings, useStandIn } from "@/lib/testing/world";
import { checkNotLastAdmin } from "@/lib/users/admins";
import { checkWaysIn } from "./ways-in";

const texts = async (list = providers()) => (await checkWaysIn(list)).map(({ text }) => text);

test("users whom a setting strands are counted, and such an administrator cannot be the last", async () => {
  const userId = await (await signedInBrowser(await useStandIn())).userId();
  const admin = { roles: ["Admin"], password: { create: { hash: "x" } } };
  await db().user.update({ where: { id: userId }, data: admin });
  await db().user.create({ data: { email: "ines@example.com", ...admin } });
  const passkey = { credentialID: "k", providerAccountId: "k", credentialPublicKey: "k", counter: 0 };
  await db().user.create({
    data: { passkeys: { create: { ...passkey, credentialDeviceType: "singleDevice", credentialBackedUp: false } } },
  });
  expect(await texts()).toEqual([]);
  expect(await checkNotLastAdmin(db(), userId)).toEqual({ ok: true });

  useConfig({ passwords: false, passkeys: false });
  expect(await texts()).toEqual([
    expect.stringMatching(/`passwords` is off.*: 1\.$/),
    expect.stringMatching(/`passkeys` is off.*: 1\.$/),
    "Administrators who have no working way in: 1.",
  ]);
  expect(await checkNotLastAdmin(db(), userId)).toMatchObject({ error: "last_admin" });
  expect(await texts([])).toContain("Users who cannot sign in, since none of their providers signs them in: 1.");

  useConfig({ features: { emailCode: true } });
  useSettings({ SMTP_URL: "smtp://127.0.0.1:1", MAIL_FROM: "lanyard@example.com" });
  expect(await texts()).toEqual([expect.stringMatching(/`passkeys` is off.*: 1\.$/)]);
});
