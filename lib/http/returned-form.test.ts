import { expect, test } from "vitest";
import * as z from "zod";
import { TestBrowser } from "@/lib/testing/browser-session";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { fromPage, visitOf } from "@/tools/testing/forms";
import { formRoute } from "./form-route";
import { refusalUrl, refuse } from "./refusal";
import { readReturnedForm } from "./returned-form";
import { absoluteUrl } from "./urls";
import { cookieName, Visit } from "./visit";

const schema = z.object({
  title: z.string().min(1).max(5),
  count: z.coerce.number().min(2).optional(),
  colour: z.enum(["red"], "Pick red.").optional(),
});
const post = formRoute(schema, async () => refusalUrl("/notes", refuse("invalid_name", { field: "title" })));

async function send(fields, more = {}) {
  const referer = absoluteUrl("/notes?tab=new&notice=saved");
  const init = { method: "POST", body: new URLSearchParams(fields), headers: { referer, ...more } };
  const { status, headers } = await post(new Request(absoluteUrl("/notes/add"), init), { params: Promise.resolve({}) });
  const cookie = headers.getSetCookie().map((each) => each.split(";")[0]);
  return {
    status,
    cookie,
    page: headers.get("location"),
    visit: new Visit(new Headers({ cookie: cookie.join("; ") })),
  };
}

test("a form that fails its schema goes back to its page, with each field's mistake and no secret", async () => {
  const typed = { title: "Too long", count: "1", colour: "blue" };
  const { page, visit } = await send(fromPage({ ...typed, password: "hidden", code: "12345678" }));
  expect(page).toMatch(/\/notes\?tab=new&error=invalid_fields&ref=\w+$/);
  expect(await readReturnedForm(visit, page)).toEqual({
    action: "/notes/add",
    values: typed,
    mistakes: {
      title: { text: "tooLong", limit: 5 },
      count: { text: "tooSmall", limit: 2 },
      colour: { text: "Pick red.", limit: 0 },
    },
  });
});

test("a program, and a form with no page of ours behind it, get the status 400", async () => {
  expect((await send({ title: "" })).status).toBe(400);
  expect((await send(fromPage({ title: "" }), { referer: "https://elsewhere.example/notes" })).status).toBe(400);
});

test("what was typed comes back only to the same user, page and refusal", async () => {
  const { page, visit, cookie } = await send(fromPage({ title: "Plum", _user: "her" }));
  expect(page).toContain("field=title");
  expect(String(cookie)).not.toContain("Plum");
  expect((await readReturnedForm(visit, page, "her")).values).toEqual({ title: "Plum" });
  expect(await readReturnedForm(visit, page, "him")).toBeNull();
  expect(await readReturnedForm(visit, "/notes", "her")).toBeNull();
  expect(await readReturnedForm(visit, "/other?error=invalid_name", "her")).toBeNull();
});

test("an email address that was typed is left in no cookie that another page could read", async () => {
  const browser = new TestBrowser();
  const fields = fromPage({ email: "ines@example.com", password: "not the right one" });
  const { url } = await browser.post("/sign-in/start", fields);
  expect((await browser.jar.getCookies(url.href)).map(({ key }) => key)).toEqual([cookieName("form")]);
  expect((await readReturnedForm(await visitOf(browser), url.href)).values).toEqual({ email: "ines@example.com" });
  expect(await readReturnedForm(await visitOf(browser), "/forgot-password")).toBeNull();
});

test("a form too long for a cookie comes back whole to a user and to a stranger", async () => {
  const typed = { title: "Plum", text: "Many words. ".repeat(2_000) };
  const { cookie } = await makeUpSession();
  const user = await send(fromPage(typed), { cookie: `${cookie.name}=${cookie.value}` });
  expect((await readReturnedForm(user.visit, user.page)).values).toEqual(typed);
  const stranger = await send(fromPage(typed));
  expect((await readReturnedForm(stranger.visit, stranger.page)).values).toEqual(typed);
});
