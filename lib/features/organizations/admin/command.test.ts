import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { promisify } from "node:util";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { db } from "@/lib/platform/db/client";
import { featureCommands } from "@/lib/platform/features";
import { useConfig } from "@/lib/testing/world";
import { searchOrganizations } from "./search";

beforeEach(() => useConfig({ features: { organizations: true } }));

/** Runs `lanyard org`, and gives what it printed. */
async function org(...words) {
  const printed = [];
  const spies = ["log", "table"].map((way) => vi.spyOn(console, way).mockImplementation((each) => printed.push(each)));
  onTestFinished(() => void spies.map((spy) => spy.mockRestore()));
  const command = await (await featureCommands()).org();
  await command.parseAsync(words, { from: "user" });
  return printed;
}

const newUser = () => db().user.create({ data: { email: `${randomUUID()}@example.com` } });

test("the command exists only while the feature is on", async () => {
  useConfig({ features: { organizations: false } });
  expect(await featureCommands()).not.toHaveProperty("org");
});

test("it creates, shows and deletes an organization, and prints its members and its own log", async () => {
  const { email } = await newUser();
  await org("create", "acme", "--owner", email, "--name", "Acme Ltd");
  await org("create", "other", "--owner", email);
  expect(JSON.parse(await org("show", "acme"))).toMatchObject({ name: "Acme Ltd", members: 1 });
  expect(await org("members", "acme")).toMatchObject([[{ email, role: "owner" }]]);
  expect(JSON.parse(await org("audit", "acme"))).toMatchObject([
    { type: "member_added", actor: "cli" },
    { type: "organization_created" },
  ]);
  await org("delete", "acme", "--yes");
  expect(await org("list", email)).toMatchObject([[{ slug: "other", members: 1 }]]);
});

test("`lanyard` finds it, and verifies a domain", async () => {
  await db().organization.create({ data: { slug: "initech", name: "Initech" } });
  const words = ["../../lib/cli/lanyard.js", "org", "verify-domain", "initech", "initech.example"];
  const { stdout } = await promisify(execFile)(process.execPath, words, {
    cwd: "e2e/site",
    env: { ...process.env, TEST_CONFIG: "features" },
  });
  expect(stdout).toBe("Verified initech.example for initech.\n");
});

test("a mistake is named", async () => {
  const { email } = await newUser();
  await expect(org("members", "nope")).rejects.toThrow('No organization has the slug "nope"');
  await expect(org("create", "fine", "--owner", "nobody@example.com")).rejects.toThrow("No user has");
  await expect(org("create", "not fine", "--owner", email)).rejects.toThrow("letters");
});

test("a search pages through its matches, and takes a wildcard as text", async () => {
  const data = Array.from({ length: 51 }, (_, n) => ({ slug: `shop-${100 + n}`, name: n ? "Bäckerei" : "100% Bread" }));
  await db().organization.createMany({ data });
  const slugs = async (text, after) => (await searchOrganizations(text, { after })).organizations.map((o) => o.slug);
  const { organizations, next } = await searchOrganizations("SHOP");
  expect([organizations.length, await slugs("SHOP", next)]).toEqual([50, ["shop-150"]]);
  expect([await slugs("%"), await slugs("_"), await slugs("\\")]).toEqual([["shop-100"], [], []]);
  expect(await slugs(organizations[3].id)).toEqual(["shop-103"]);
});
