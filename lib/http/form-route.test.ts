import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { forbidden, notFound, permanentRedirect, redirect } from "next/navigation";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import * as z from "zod";
import { randomToken } from "@/lib/platform/crypto/random";
import { findHeldForm } from "@/lib/sessions/held-form";
import { loadSession } from "@/lib/sessions/read";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { ageSessions } from "@/tools/testing/forms";
import { formRoute } from "./form-route";
import { readReturnedForm } from "./returned-form";
import { route } from "./route";
import { absoluteUrl } from "./urls";
import { Visit } from "./visit";

function send(post, body, headers = {}): Promise<Response> {
  const init = {
    method: "POST",
    body: typeof body === "string" && !headers["content-type"] ? new URLSearchParams(body) : body,
    headers: { referer: absoluteUrl("/notes"), ...headers },
  };
  return post(new Request(absoluteUrl("/notes/save"), init), { params: Promise.resolve({}) });
}

function multipart(...entries) {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  return data;
}

const visitAfter = ({ headers }: Response) => new Visit(new Headers({ cookie: headers.getSetCookie().join("; ") }));
const echo = (schema) => formRoute(schema, async (form) => Response.json(form));

async function agedSession() {
  const { user, cookie } = await makeUpSession();
  await ageSessions(user.id);
  return { cookie: `${cookie.name}=${cookie.value}` };
}

describe("repeated fields", () => {
  const list = z.array(z.string());
  const kinds = z.discriminatedUnion("kind", [
    z.strictObject({ kind: z.literal("one"), labels: z.string(), others: list }),
    z.strictObject({ kind: z.literal("many"), labels: list }),
  ]);

  test.each([
    ["plain", z.object({ labels: list })],
    ["optional", z.object({ labels: list.optional() })],
    ["defaulted", z.object({ labels: list.default(["unticked"]) })],
    ["piped", z.object({ labels: list.transform((all) => all).pipe(list) })],
    ["caught", z.object({ labels: list.nullish().catch(["lost"]) })],
    ["one of a union", z.object({ labels: z.union([list, z.literal("all")]) })],
    ["in a transformed form", z.object({ labels: list }).transform((form) => form)],
    ["in an intersection", z.object({ labels: list }).and(z.object({ kind: z.string() }))],
    ["in one kind of form", kinds],
  ])("a list that is %s gets two values, one or none", async (_, schema) => {
    for (const labels of [["web", "api"], ["web"], []]) {
      const entries = [["kind", "many"], ...labels.map((label) => ["labels", label])];
      for (const body of [new URLSearchParams(entries), multipart(...entries)]) {
        expect((await (await send(echo(schema), body)).json()).labels).toEqual(labels);
      }
    }
  });

  test.each([
    [z.stringbool(), "a=false&a=true", true],
    [z.stringbool(), "a=true&a=false", true],
    [z.stringbool(), "a=0&a=on", true],
    [z.stringbool(), "a=false", false],
    [z.string(), "a=&a=weekly", "weekly"],
    [z.string(), "a=same&a=same&unknown=1&unknown=2", "same"],
    [z.unknown(), "a=web&a=api", ["web", "api"]],
    [z.preprocess((text) => text.split(","), list), "a=web,api", ["web", "api"]],
  ])("a field that is no list loses nothing (%#)", async (a, body, expected) => {
    expect(await (await send(echo(z.object({ a })), body)).json()).toEqual({ a: expected });
  });

  test.each([z.string(), z.coerce.string(), z.string().catch("")])("two values for one are refused (%#)", async (a) => {
    const post = echo(z.object({ a }));
    expect((await send(post, "a=web&a=api")).status).toBe(400);
    const answer = await send(post, "_once=&a=web&a=api");
    expect(await readReturnedForm(visitAfter(answer), answer.headers.get("location"))).toMatchObject({
      values: { a: ["web", "api"] },
      mistakes: { a: { text: "onlyOne" } },
    });
  });

  test("a form that waits for /confirm keeps its lists", async () => {
    const headers = await agedSession();
    const post = signedInForm({ page: "/notes", recent: true }, z.object({ labels: list }), async () => "/");
    const confirm = new URL((await send(post, "_once=&labels=web&labels=api", headers)).headers.get("location"));
    const { form, id } = Object.fromEntries(new URL(absoluteUrl(confirm.searchParams.get("returnTo"))).searchParams);
    const held = await findHeldForm(await loadSession(new Visit(new Headers(headers))), form, id);
    expect(held.values).toEqual({ labels: ["web", "api"] });
  });

  test("a form is a repeat only with the same lists and the same files", async () => {
    let runs = 0;
    const post = formRoute(z.object({}), async () => `/done/${++runs}`);
    const token = randomToken();
    const ends = [];
    for (const [first, content] of ["ax", "ax", "bx", "ay"]) {
      const body = multipart(["_once", token], ["a", first], ["a", "last"], ["file", new File([content], "same.txt")]);
      ends.push((await send(post, body)).headers.get("location").at(-1));
    }
    expect(ends).toEqual(["1", "1", "2", "3"]);
  });
});

describe("files", () => {
  const schema = z.object({ title: z.string().min(1), file: z.file().optional() });
  const upload = (bytes, title = "Café") => multipart(["title", title], ["file", new File([bytes], "a.bin")]);
  const sendBack = async ({ title, file }) => new Response(file, { headers: { title: encodeURI(title) } });

  test("a file arrives byte for byte, within a limit that the route can raise", async () => {
    const bytes = Buffer.alloc(100_000, Buffer.from([0, 255, 13, 10, 128]));
    const { cookie } = await agedSession();
    const post = (maxBytes?) => signedInForm({ page: "/notes", maxBytes }, schema, sendBack);
    const answer = await send(post(200_000), upload(bytes), { cookie });
    expect(answer.headers.get("title")).toBe(encodeURI("Café"));
    expect(bytes.equals(Buffer.from(await answer.arrayBuffer()))).toBe(true);
    expect((await send(post(), upload(bytes), { cookie })).status).toBe(413);
    expect((await send(post(99_000), upload(bytes), { cookie })).status).toBe(413);
  });

  const part = (disposition, rest) => `--x\r\nContent-Disposition: form-data; ${disposition}\r\n${rest}\r\n`;
  const type = { "content-type": "multipart/form-data; boundary=x" };

  test("a file input in which nothing was chosen gives no file", async () => {
    const empty = part('name="file"; filename=""', "Content-Type: application/octet-stream\r\n\r\n");
    const answer = await send(echo(schema), `${part('name="title"', "\r\nPlum")}${empty}--x--\r\n`, type);
    expect(await answer.json()).toEqual({ title: "Plum" });
  });

  test.each([
    [part('name="title"', "\r\nCut o"), type],
    ['{"title":"Plum"}', { "content-type": "application/json" }],
  ])("a body that is no form is refused, and does not run as an empty one (%#)", async (body, headers) => {
    expect((await send(echo(z.object({ title: z.string().default("") })), body, headers)).status).toBe(400);
  });

  test("a form with a file is not held without it, but goes back to its page and asks for it", async () => {
    const body = upload("text");
    body.set("_once", "");
    const answer = await send(
      signedInForm({ page: "/notes", recent: true }, schema, sendBack),
      body,
      await agedSession(),
    );
    const page = new URL(answer.headers.get("location")).searchParams.get("returnTo");
    expect(page).toBe("/notes?notice=send_again");
    expect(await readReturnedForm(visitAfter(answer), page)).toMatchObject({
      values: { title: "Café" },
      files: ["file"],
    });
  });
});

describe("Next.js's ways to answer", () => {
  test.each([
    [() => redirect("/done?a=1;b"), 303, "/done?a=1;b", 1],
    [() => permanentRedirect("/done"), 303, "/done", 1],
    [() => Response.redirect("https://app.example/done"), 302, "https://app.example/done", 1],
    [notFound, 404, null, 2],
    [forbidden, 403, null, 2],
  ])("each keeps the visit's cookies, and a redirect is not run twice (%#)", async (end, status, location, times) => {
    vi.stubEnv("__NEXT_EXPERIMENTAL_AUTH_INTERRUPTS", "true");
    onTestFinished(() => void vi.unstubAllEnvs());
    let runs = 0;
    const handle = async (_, visit) => {
      runs++;
      visit.setCookie("language", "de");
      return end();
    };
    const [form, body] = [formRoute(z.object({}), handle), `_once=${randomToken()}`];
    for (const post of [route(handle), form, form]) {
      const answer = await send(post, body);
      expect([answer.status, answer.headers.get("location")]).toEqual([status, location]);
      expect(visitAfter(answer).cookie("language")).toBe("de");
    }
    expect(runs).toBe(1 + times);
  });

  test("a redirect keeps its status for a request that is no form", async () => {
    const get = route(async () => permanentRedirect("/done"));
    expect((await get(new Request(absoluteUrl("/old")), { params: Promise.resolve({}) })).status).toBe(308);
  });

  test("a refusal by redirect() brings the typed values back", async () => {
    const post = formRoute(z.object({}), async () => redirect("/notes?error=invalid_name"));
    const visit = visitAfter(await send(post, "_once=&title=Plum"));
    expect((await readReturnedForm(visit, "/notes?error=invalid_name")).values).toEqual({ title: "Plum" });
  });

  test("a fetched response is passed on, without the headers of its compression", async () => {
    const server = createServer((_, response) => response.setHeader("content-encoding", "gzip").end(gzipSync("Plum")));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const answer = await send(
      route(() => fetch(`http://127.0.0.1:${server.address().port}`)),
      "",
    );
    expect(await answer.text()).toBe("Plum");
    expect([answer.headers.get("content-encoding"), answer.headers.get("content-length")]).toEqual([null, null]);
    expect(answer.headers.get("cache-control")).toBe("no-store");
  });
});
