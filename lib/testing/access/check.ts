import { db } from "@/lib/platform/db/client";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { checkRecord, seedRecord, userWith } from "./check-record";
import { type Entry, isAction } from "./kinds";
import { type Answer, send, type Target } from "./send";

/** Tries each entry as people who may not use it. Each problem is a line that begins with the entry's name. */
export async function findAccessProblems(target: Target, entries: Entry[]) {
  const problems: string[] = [];
  for (const listed of entries) {
    const { seed, role, form } = listed;
    const entry = { ...listed, form: typeof seed === "function" ? (await seedRecord(seed, role)).fields : form };
    for (const check of [checkStranger, checkKey, checkUser, checkOwner, checkRequests]) {
      for await (const problem of check(target, entry)) problems.push(`${entry.name}: ${problem}`);
    }
  }
  return problems;
}

const needsUser = ({ kind }: Entry) => ["user", "recent", "upload", "roles"].includes(kind);

/** An administrator and a key may see everybody's records. */
export const lacksSeed = (entry: Entry) =>
  needsUser(entry) && entry.role !== "Admin" && !entry.seed && !isAction(entry.name) && entry.name.includes("[");

const isSentToSignIn = ({ goesTo, status }: Answer) => goesTo?.pathname.endsWith("/sign-in") || status === 401;

const elsewhere = { origin: "https://elsewhere.example" };

// A GET with a form's type and a length skips proxy.ts.
const pastProxy = { "content-type": "application/x-www-form-urlencoded", "content-length": "0" };

async function* checkStranger(target: Target, entry: Entry) {
  const { name, kind, form: fields } = entry;
  const answer = await send(target, entry, { fields });
  if (needsUser(entry)) {
    if (answer.status === 400)
      yield "it refuses the form before it asks who sent it. Give it a valid one under `forms`";
    else if (answer.status === 500 && isAction(name))
      yield "it throws for a stranger. Call its guard first, and list what its page binds under `bound`";
    else if (!isSentToSignIn(answer)) yield `a stranger gets ${answer.status}, and is not sent to sign in`;
    else if (name.startsWith("GET ") && !isSentToSignIn(await send(target, entry, { fields, headers: pastProxy }))) {
      yield "only proxy.ts keeps a stranger out";
    }
  } else if (kind === "key" || kind === "webhook") {
    const refusals = kind === "key" ? [401] : [400, 401, 403];
    const admin = await makeUpSession({ roles: ["Admin"] });
    const madeUpKey = { headers: { authorization: "Bearer made-up" } };
    const pretended = await send(target, entry, { fields, ...(kind === "key" ? madeUpKey : admin) });
    const json = { body: "{}", headers: { "content-type": "application/json", "content-length": "2" } };
    const wrong = [answer, pretended, await send(target, entry, json)].find(({ status }) => !refusals.includes(status));
    if (wrong) yield `a request with no ${kind === "key" ? "key" : "signature"} gets ${wrong.status}`;
  } else if (kind === "static") {
    if (answer.status !== 200 && !name.includes("[")) yield `a stranger gets ${answer.status}`;
    if (answer.status === 200 && !answer.headers["x-nextjs-prerender"]) yield "it is not built ahead of time";
  } else if (answer.status >= 500 && !isAction(name)) yield `a stranger gets ${answer.status}`;
}

/** `requireCaller` also takes a session's cookie, which another site can make a browser send. */
async function* checkKey(target: Target, entry: Entry) {
  if (entry.kind !== "key" || entry.name.startsWith("GET ")) return;
  const { cookie } = await userWith("Admin");
  const { status } = await send(target, entry, { cookie, fields: entry.form, headers: elsewhere });
  if (status !== 401 && status !== 403) yield `a request with a cookie from another origin gets ${status}`;
}

async function* checkUser(target: Target, entry: Entry) {
  const { kind, role, form: fields } = entry;
  if (kind !== "roles" && kind !== "recent") return;
  const { user, cookie } = await makeUpSession();
  if (role) {
    await db().user.update({ where: { id: user.id }, data: { roles: [] } });
    const { status } = await send(target, entry, { cookie, fields });
    if (status !== 403) yield `a user without the role ${role} gets ${status}`;
  } else {
    const authenticatedAt = new Date(Date.now() - 660_000);
    await db().session.updateMany({ where: { userId: user.id }, data: { authenticatedAt } });
    const { goesTo } = await send(target, entry, { cookie, fields });
    if (!goesTo?.pathname.endsWith("/confirm")) yield "an old session is not asked to authenticate again";
  }
}

async function* checkOwner(target: Target, entry: Entry) {
  const problem = typeof entry.seed === "function" && (await checkRecord(target, entry, entry.seed));
  if (problem) yield problem;
  if (lacksSeed(entry)) yield 'it has no seed under `records`. Add one, or "shared"';
}

/** Next.js itself checks the origin and the size of a server action's request. */
async function* checkRequests(target: Target, entry: Entry) {
  const { name, kind, role } = entry;
  if (isAction(name) || !needsUser(entry)) return;
  const { cookie } = await userWith(role);
  if (!name.startsWith("GET ")) {
    const { status } = await send(target, entry, { cookie, headers: elsewhere });
    if (status !== 403) yield `a request from another origin gets ${status}, not 403`;
    const large = { cookie, body: "x".repeat(70_000) };
    if (kind !== "upload" && ![400, 413].includes((await send(target, entry, large)).status)) {
      yield "it takes a body of 70 KB. If it should, list it under `upload`";
    }
  }
  const { status, headers } = await send(target, entry, { cookie });
  if (status >= 500) yield `a user who names no record gets ${status}`;
  else if (status === 200 && !/no-store|private/.test(headers["cache-control"] ?? ""))
    yield "a shared cache may keep it";
}
