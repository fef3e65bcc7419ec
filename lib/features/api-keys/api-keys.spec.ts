import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, press, pressAndConfirm } from "@/lib/testing/steps";

test("a user makes a key, sees it once, uses it and revokes it", async ({ page, signInAs, startApp }) => {
  const { url } = await startApp({ TEST_CONFIG: "features" });
  const user = await signInAs();
  await page.goto(`${url}/security`);
  await page.getByRole("link", { name: "API keys" }).click();
  await page.getByLabel("Name", { exact: true }).fill("<b>Backup</b>");
  await page.getByLabel("See the details").check();
  await press(page, "Create key");
  const key = await page.getByText(/^lyk_/).innerText();
  await expect(page).toHaveURL(`${url}/security/api-keys`);
  await expectAccessible(page);

  const headers = { authorization: `Bearer ${key}` };
  const me = () => fetch(`${url}/api/me`, { headers });
  expect(await (await me()).json()).toMatchObject({ user: { id: user.id }, scopes: ["profile", "email", "claims"] });
  const wrapped = await fetch(`${url}/test/caller`, { headers });
  expect(wrapped.headers.get("www-authenticate")).toBe('Bearer error="insufficient_scope", scope="roles"');
  const bare = await Promise.all(
    [{}, headers].map((each) => fetch(`${url}/test/caller`, { method: "POST", headers: each })),
  );
  expect([wrapped, ...bare].map(({ status }) => status)).toEqual([403, 401, 403]);

  for (const mode of ["legacy", "auto"]) {
    const agent = new Client({ name: "agent", version: "1" }, { versionNegotiation: { mode } });
    await agent.connect(new StreamableHTTPClientTransport(new URL("/api/mcp", url), { requestInit: { headers } }));
    expect((await agent.callTool({ name: "whoami" })).content[0].text).toContain(user.id);
    await agent.close();
  }

  await page.reload();
  await expect(page.getByText("Last used")).toBeVisible();
  expect(await page.content()).not.toContain(key);
  await expect(page.getByRole("button", { name: "Revoke", exact: true })).toHaveAccessibleDescription("<b>Backup</b>");
  await pressAndConfirm(page, "Revoke");
  await expect(page.getByText("That key is revoked.")).toBeVisible();
  expect((await me()).status).toBe(401);
});
