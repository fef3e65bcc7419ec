import { expect, test } from "vitest";
import * as z from "zod";
import { randomToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { formRoute } from "./form-route";
import { absoluteUrl } from "./urls";
import { cookieName } from "./visit";

function counter(answer = async (count): Promise<Response | string> => `/done?count=${count}`) {
  let count = 0;
  const post = formRoute(z.strictObject({ text: z.string().optional() }), async (_form, visit) => {
    visit.setCookie("browser", `secret-${++count}`);
    return answer(count);
  });
  const send = (fields, headers = {}) =>
    post(new Request(absoluteUrl("/count"), { method: "POST", body: new URLSearchParams(fields), headers }), {
      params: Promise.resolve({}),
    });
  return { send, runs: () => count };
}

const seen = ({ status, headers }) => [status, headers.get("location"), headers.getSetCookie()];
const browser = (value) => ({ cookie: `${cookieName("browser")}=${value}` });
const expireAll = () => db().formRecord.updateMany({ data: { expiresAt: new Date(Date.now() - 5_000) } });

test("requests that come while the first is running wait for it, and end as it did", async () => {
  const { send, runs } = counter((count) => new Promise((done) => setTimeout(done, 100, `/done?count=${count}`)));
  const form = { _once: randomToken() };
  const answers = await Promise.all(Array.from({ length: 20 }, () => send(form)));
  expect(runs()).toBe(1);
  for (const answer of answers) {
    expect(seen(answer)).toEqual([303, absoluteUrl("/done?count=1"), [expect.stringContaining("secret-1")]]);
  }
});

test("a repeat is known with the cookies from before the first answer, or from after it", async () => {
  const { send, runs } = counter(async () => new Response(null, { status: 302, headers: { location: "/done" } }));
  const form = { _once: randomToken() };
  const first = seen(await send(form, browser("old")));
  expect(seen(await send(form, browser("old")))).toEqual(first);
  expect(seen(await send(form, browser("secret-1")))).toEqual(first);
  expect(runs()).toBe(1);
});

test("another browser does not get the first one's cookies, and the table does not show them", async () => {
  const { send } = counter();
  const form = { _once: randomToken(), text: "private words" };
  await send(form, browser("hers"));
  for (const headers of [{}, browser("his"), { ...browser("hers"), "user-agent": "another" }]) {
    expect(String(seen(await send(form, headers)))).not.toContain("secret-1");
  }
  const stored = JSON.stringify(await db().formRecord.findMany());
  for (const secret of ["secret-1", form._once, form.text, "/done"]) expect(stored).not.toContain(secret);
});

test("other values, another token, no token and a later time each make a new request", async () => {
  const { send, runs } = counter();
  const form = { _once: randomToken(), text: "a" };
  const forms = [form, { ...form, text: "b" }, { ...form, _once: randomToken() }, {}, {}, { _once: "" }, { _once: "" }];
  for (const each of forms) await send(each);
  await expireAll();
  await send(form);
  expect(runs()).toBe(forms.length + 1);
});

test("after a failure or a download, the form is taken again", async () => {
  const { send } = counter(async (count) => {
    if (count === 1) throw new Error("The first try fails.");
    return new Response(`file ${count}`, { headers: { "content-disposition": "attachment" } });
  });
  const form = { _once: randomToken() };
  expect((await send(form)).status).toBe(500);
  expect(await (await send(form)).text()).toBe("file 2");
  expect(await (await send(form)).text()).toBe("file 3");
});

test("new requests clear away expired rows faster than they add their own", async () => {
  const { send } = counter();
  await db().formRecord.deleteMany();
  for (let n = 0; n < 10; n++) await send({ _once: randomToken() });
  await expireAll();
  for (let n = 0; n < 5; n++) await send({ _once: randomToken() });
  expect(await db().formRecord.count()).toBe(5);
});
