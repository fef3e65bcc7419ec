import { ONCE_FIELD, USER_FIELD } from "@/lib/http/form-fields";
import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { press } from "@/lib/testing/steps";
import { access } from "./access-list";

test("as the server draws it, every form that posts has its user and a token, and no other form does", async ({
  page,
  signInAs,
}) => {
  const { id } = await signInAs({ roles: ["Admin"] });
  const pages = [...access.user, ...access.recent, ...access.admin, "GET /sign-out"].filter((route) =>
    route.startsWith("GET"),
  );
  const methods = new Set();
  for (const route of pages) {
    const html = await (await page.request.get(route.replace("GET ", "").replace("[id]", id))).text();
    for (const form of html.match(/<form.*?<\/form>/gs) ?? []) {
      const posts = form.includes('method="post"');
      methods.add(posts);
      expect(form.includes(`name="${USER_FIELD}" value="${id}"`), form).toBe(posts);
      expect(new RegExp(`name="${ONCE_FIELD}" value="[\\w-]{43}"`).test(form), form).toBe(posts);
    }
  }
  expect(methods.size).toBe(2);
});

test("a tab that is left open does nothing to the user who signs in next", async ({ page, signInAs }) => {
  await signInAs({ name: "Ines Marlow", email: "ines@example.com" });
  await page.goto("/security/delete");
  await expect(page.getByText("Ines Marlow (ines@example.com)")).toBeVisible();
  const next = await signInAs();
  await page.getByRole("checkbox").check();
  await press(page, "Delete my account");
  await expect(page.getByText("opened for another account")).toBeVisible();
  expect(await db().user.count({ where: { id: next.id } })).toBe(1);

  await page.goto("/security");
  await signInAs();
  await page.getByRole("button", { name: "Add a passkey" }).click();
  await expect(page.getByText("opened for another account")).toBeVisible();
});
