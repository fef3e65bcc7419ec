import type { AuthConfig } from "@auth/core";
import type { JWT } from "@auth/core/jwt";
import { readToken, runSession } from "@/lib/sessions/callbacks/run";
import type { SignedIn } from "@/lib/sessions/load";
import type { Session, Token } from "@/lib/sessions/shape";
import { runAuthJs } from "./config";

/**
 * A session as Auth.js's own action reads it. `buildSession` gives the same without Auth.js around the callbacks.
 * The strategy is `jwt`, but the cookie holds only the session's random id, so a sign-out holds on the next request.
 */
export async function readSession(cookie: string, load: () => Promise<SignedIn | null>): Promise<Session | null> {
  const config: AuthConfig = {
    providers: [],
    session: { strategy: "jwt" },
    cookies: { sessionToken: { name: "session" } },
    jwt: { decode: () => ({}) as JWT, encode: () => cookie },
    callbacks: {
      async jwt() {
        const signedIn = await load();
        return signedIn && ((await readToken(signedIn)) as JWT | null);
      },
      session: ({ token }) => runSession(token as Token),
    },
  };

  // Auth.js takes a throw in a callback for a sign-out. `runAuthJs` throws it on instead.
  const { body } = await runAuthJs("session", { headers: { cookie: `session=${encodeURIComponent(cookie)}` } }, config);
  return body as Session | null;
}
