import { expect, test } from "vitest";
import { findProvider } from "@/lib/providers/registry";
import { useCompany } from "@/tools/testing/company";
import { checkProvider } from "./provider";

async function complaints(id) {
  const findings = await checkProvider(findProvider(id));
  return findings.filter(({ level }) => level === "fault" || level === "warning").map(({ text }) => text);
}

test.each([
  ["b2c", { DISCOVERY_URL: "" }, "set AUTH_B2C_DISCOVERY_URL"],
  ["b2c", { ISSUER: "https://acme.example" }, "set AUTH_B2C_ISSUER to it"],
  ["adfs", { USERINFO: "" }, "Set AUTH_ADFS_USERINFO=false"],
  ["zitadel", { ASSERTION_AUDIENCE: "" }, "AUTH_ZITADEL_ASSERTION_AUDIENCE"],
  ["zitadel", { CLIENT_AUTH: "", SECRET: "a-secret" }, "set AUTH_ZITADEL_CLIENT_AUTH to private_key_jwt"],
])("the setting to change is named: %s with %j", async (id, changes, text) => {
  await useCompany(id, changes);
  expect(await complaints(id)).toEqual([expect.stringContaining(text)]);
});

test.each(["keycloak", "duende"])("a client that may not have offline_access at %s is found", async (id) => {
  const standIn = await useCompany(id);
  expect(await complaints(id)).toEqual([]);
  standIn.allowsOffline = false;
  expect(await complaints(id)).toEqual([expect.stringContaining(`AUTH_${id.toUpperCase()}_OFFLINE_ACCESS=false`)]);
});

test.each(["authentik", "zitadel", "b2c", "adfs"])("nothing is wrong with the recipe for %s", async (id) => {
  await useCompany(id);
  expect(await complaints(id)).toEqual([]);
});
