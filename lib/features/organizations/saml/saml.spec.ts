import { freePort } from "@/lib/dev/ports";
import { startSamlProvider } from "@/lib/dev/saml-provider/server";
import { db } from "@/lib/platform/db/client";
import { giveAuthenticator } from "@/lib/testing/factors";
import { expect, test } from "@/lib/testing/fixtures";
import { addVirtualAuthenticator, expectAccessible, expectHeading, press } from "@/lib/testing/steps";
import { verifyDomain } from "../sso/domains";

test("an owner connects SAML and a directory, and a colleague arrives with a role and a new passkey", async ({
  page,
  signInAs,
  startApp,
}) => {
  const port = await freePort();
  const idp = await startSamlProvider({ appUrl: `http://localhost:${port}` });
  page.on("close", idp.stop);
  const { url } = await startApp({ TEST_CONFIG: "features,secondFactor", AUTH_PRIVATE_ORIGINS: idp.url }, port);
  const owner = await signInAs({ organizations: [{ slug: "acme", name: "Acme", role: "owner" }] });
  await giveAuthenticator(owner.id);
  await db().session.updateMany({ data: { authenticatedAt: new Date() } });
  await verifyDomain((await db().organization.findFirstOrThrow()).id, "example.com", { actor: "cli" });

  await page.goto(`${url}/orgs/acme/sso`);
  await page.getByLabel("Your provider's metadata").fill(idp.metadataUrl);
  await press(page, "Save metadata");
  await page.getByLabel("Attribute for the groups").fill("department");
  await press(page, "Save attributes");
  await press(page, "Try it");
  await press(page, "Continue as Jonas");
  await expect(page.getByText("Their groups: Support")).toBeVisible();
  await expectAccessible(page);
  await press(page, "Turn on");
  await page.getByLabel("Group", { exact: true }).fill("leads");
  await press(page, "Add group");

  await page.getByRole("link", { name: "Directory" }).click();
  await press(page, "Create token");
  const headers = { authorization: `Bearer ${await page.getByText(/^lys_[\w-]+$/).innerText()}` };
  const create = async (path, data) => (await page.request.post(`${url}/api/scim/v2${path}`, { headers, data })).json();
  const { id } = await create("/Users", { userName: "jonas@example.com" });
  await create("/Users", { userName: "jonas@elsewhere.example" });
  await create("/Groups", { displayName: "leads", members: [{ value: id }] });
  await page.reload();
  await expect(page.getByText(/^lys_[\w-]+$/)).toHaveCount(0);
  await expect(page.getByText("has no email address in a verified domain")).toBeVisible();
  await expectAccessible(page);

  await page.context().clearCookies();
  await addVirtualAuthenticator(page);
  await page.goto(`${url}/sign-in/sso?returnTo=/orgs/acme`);
  await page.getByLabel("Work email address").fill("jonas@example.com");
  await press(page, "Continue");
  await press(page, "Continue as Jonas");
  await press(page, "Create account");
  await press(page, "Make a passkey instead");
  await press(page, "I have saved them");
  await expectHeading(page, "Acme");
  expect(await db().member.count({ where: { role: "admin" } })).toBe(1);
});
