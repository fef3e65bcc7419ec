import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { makePerson, type Person } from "@/lib/dev/stand-ins/person";
import type { Browser } from "../lab/browser";
import type { Server } from "../lab/lab";

/** Lanyard or a peer, running. */
export type App = {
  name: string;
  server: Server;
  sessionPath: string;
  signIn(browser: Browser, provider: StandIn, person: Person): Promise<unknown>;
  signOut(browser: Browser): Promise<unknown>;
};

/** The made-up person of this number. With the usual claims, they have nine. */
export function personOf(number: number, department = "Sales"): Person {
  const names = { preferred_username: `user${number}`, email: `user${number}@example.com` };
  return makePerson({ sub: String(number), ...names, department, groups: ["staff", "editors"] });
}

/** The session that a browser has, if any. */
export async function readSession({ sessionPath }: Pick<App, "sessionPath">, browser: Browser) {
  const { status, body } = await browser.get(sessionPath);
  if (status !== 200) throw new Error(`${sessionPath} answered ${status}.`);
  return JSON.parse(body) as {
    user: { id: string; email: string };
    claims?: Record<string, unknown>;
    accessToken?: string;
  } | null;
}

export async function expectSignedIn(app: App, browser: Browser, email: string | undefined) {
  const session = await readSession(app, browser);
  if (!session || session.user.email !== email) {
    throw new Error(`${app.name} has ${session?.user.email ?? "nobody"} signed in, not ${email}.`);
  }
  return session;
}
