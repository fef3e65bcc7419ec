import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { serialize } from "cookie";
import { hashToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { log } from "@/lib/platform/log/log";
import { type Fields, ONCE_FIELD, textOf } from "./form-fields";
import { formRecord } from "./form-record";
import type { Answer } from "./route";
import { cookieName, type Visit } from "./visit";

/** For so long after its answer, the same form is a repeat. */
const REPEAT_SECONDS = 30;
/** After this, the first request is taken to have died with its process. */
const RUNNING_SECONDS = 60;
/** The cookies that say whose browser it is. */
const IDENTITY = ["session", "browser", "remembered"];

type Redirect = string | { status: number; headers: [string, string][] };
type Cookie = { name: string; value: string };
type Identity = (string | null)[];
type First = { redirect: Redirect; cookies: string[]; before: Identity; after: Identity };

function identityOf(visit: Visit, set: Cookie[] = []): Identity {
  return IDENTITY.map((purpose) => {
    const value = set.find(({ name }) => name === cookieName(purpose))?.value ?? visit.cookie(purpose);
    return value ? hashToken(value) : null;
  });
}

/** Next.js's `cookies()`, through which `signIn` and the owner's code set theirs. A test's request has none. */
const nextCookies = (): Promise<Cookie[]> =>
  import("next/headers").then(async ({ cookies }) => (await cookies()).getAll()).catch(() => []);

/**
 * Runs `handle` for the first request of a form, and gives a repeat the same redirect and cookies: at a second click,
 * a browser drops the first answer. Any other kind of answer, such as a download, is made again.
 */
export async function sendOnce(
  request: Request,
  fields: Fields,
  visit: Visit,
  handle: () => Promise<Answer>,
): Promise<Answer> {
  if (!/^[\w-]{32,64}$/.test(textOf(fields, ONCE_FIELD) ?? "")) return handle();
  const { pathname, search } = new URL(request.url);
  const record = formRecord<First>("answer", pathname + search, await fingerprintOf(fields), visit.userAgent);

  for (let pause = 25; !(await record.claim(RUNNING_SECONDS)); pause = Math.min(pause * 2, 400)) {
    const first = await record.read();
    if (first) return (await isRepeatOf(first, visit)) ? repeat(first, visit) : handle();
    await sleep(pause);
  }

  const before = identityOf(visit);
  const sent = await nextCookies();
  let redirect: Redirect | undefined;
  try {
    const answer = await handle();
    redirect = redirectOf(answer);
    return answer;
  } finally {
    const set = (await nextCookies()).filter((cookie) => !sent.includes(cookie));
    const cookies = [...set.map(({ name, value, ...options }) => serialize(name, value, options)), ...visit.newCookies];
    const first = redirect && { redirect, cookies, before, after: identityOf(visit, set) };
    // The work is done, so its answer goes out even if it cannot be kept.
    await (first ? record.write(first, REPEAT_SECONDS) : record.delete()).catch((cause) =>
      log.warn({ cause }, "The answer to a form was not kept"),
    );
  }
}

/** Every value in its order, with a file as its name and the hash of its content. */
function fingerprintOf(fields: Fields) {
  const print = async (value: string | File) =>
    typeof value === "string"
      ? value
      : [
          value.name,
          createHash("sha256")
            .update(Buffer.from(await value.arrayBuffer()))
            .digest("base64"),
        ];
  return Promise.all(Object.entries(fields).map(([name, value]) => Promise.all([name, value].flat().map(print))));
}

function redirectOf(answer: Answer): Redirect | undefined {
  if (typeof answer === "string") return answer;
  const { status, headers } = answer;
  return status >= 300 && status < 400 ? { status, headers: [...headers] } : undefined;
}

/** It must come from the same browser, which may or may not have taken the first answer's cookies. */
async function isRepeatOf({ before, after }: First, visit: Visit): Promise<boolean> {
  if (!identityOf(visit).every((hash, index) => hash === before[index] || hash === after[index])) return false;
  // Someone who has signed out since means to sign in again.
  const [tokenHash] = after;
  return !tokenHash || tokenHash === before[0] || (await db().session.count({ where: { tokenHash } })) > 0;
}

function repeat({ redirect, cookies }: First, visit: Visit): Answer {
  visit.newCookies.push(...cookies);
  return typeof redirect === "string" ? redirect : new Response(null, redirect);
}
