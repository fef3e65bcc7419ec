import { expect, test } from "vitest";
import * as z from "zod";
import { access } from "@/e2e/lanyard/access-list";
import { USER_FIELD } from "@/lib/http/form-fields";
import { absoluteUrl } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { signInAs } from "@/lib/testing/browser-session";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { signedInForm } from "./signed-in-form";

const posts = [...access.user, ...access.recent, ...access.admin, "POST /sign-out/submit"]
  .filter((route) => route.startsWith("POST"))
  .map((route) => route.replace("POST ", ""));

test.each(posts)("%s refuses a form that was drawn for another user, and changes nothing", async (path) => {
  const { user: first } = await makeUpSession();
  const browser = await signInAs({ roles: ["Admin"] });
  const id = await browser.userId();
  const stored = async () => [
    await db().user.findMany({ where: { id: { in: [id, first.id] } }, include: { sessions: true } }),
    await db().auditEvent.count(),
  ];
  const before = await stored();

  const fields = { userId: first.id, change: "lock", name: "Changed", understood: "on", provider: "acme" };
  const { response } = await browser.post(path, { ...fields, accountId: id, [USER_FIELD]: first.id });
  expect(response.status).toBe(409);
  expect(await response.json()).toMatchObject({
    error: "another_user",
    message: expect.stringContaining("another account"),
  });
  expect(response.headers.getSetCookie()).toEqual([]);
  expect(await stored()).toEqual(before);
});

test("a strict schema takes the user's own form, and one that names nobody", async () => {
  const { user, cookie } = await makeUpSession();
  const post = signedInForm({ page: "/notes" }, z.strictObject({ text: z.string() }), async (form) =>
    Response.json(form),
  );
  for (const named of [{ [USER_FIELD]: user.id }, { [USER_FIELD]: "" }, {}]) {
    const request = new Request(absoluteUrl("/notes/add"), {
      method: "POST",
      headers: { cookie: `${cookie.name}=${cookie.value}` },
      body: new URLSearchParams({ text: "Hello", ...named }),
    });
    expect(await (await post(request, { params: Promise.resolve({}) })).json()).toEqual({ text: "Hello" });
  }
});
