import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { signInAs } from "./browser-session";
import { useSettings } from "./world";

test("one line signs in a made-up user with chosen roles and claims", async () => {
  const browser = await signInAs({ roles: ["Editor"], claims: { "urn:local:groups": ["staff"], plan: "pro" } });
  const session = await browser.session();
  expect(session?.user.roles).toContain("Editor");
  expect(session?.claims).toEqual({ "urn:local:groups": ["staff"], plan: "pro" });
});

test("under any settings but the tests', it makes nobody", async () => {
  useSettings({ AUTH_SECRET: "some-deployment's-own-secret-0123456789" });
  await expect(signInAs({ name: "Nobody" })).rejects.toThrow("only under the tests' own settings");
  expect(await db().user.count({ where: { name: "Nobody" } })).toBe(0);
});
