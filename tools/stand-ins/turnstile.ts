import { randomUUID } from "node:crypto";
import { type Answer, type Call, ScriptedServer } from "@/lib/dev/stand-ins/server";

const failure = (code: string): Answer => ({ body: { success: false, "error-codes": [code] } });

/** Siteverify, after developers.cloudflare.com/turnstile/get-started/server-side-validation. */
export class TurnstileStandIn extends ScriptedServer {
  readonly secret = "0x-secret-key";
  private readonly tokens = new Map<string, { issuedAt: number; isSpent: boolean }>();

  async start() {
    await this.listen();
    this.route("siteverify", "POST", "/turnstile/v0/siteverify", (call) => this.verify(call));
    return this;
  }

  /** What the widget puts into the form's field `cf-turnstile-response`. */
  issueToken(issuedAt = Date.now()): string {
    const token = randomUUID();
    this.tokens.set(token, { issuedAt, isSpent: false });
    return token;
  }

  private verify({ headers, body, form }: Call): Answer {
    const { secret, response } = headers["content-type"]?.startsWith("application/json") ? JSON.parse(body) : form;
    if (!secret) return failure("missing-input-secret");
    if (secret !== this.secret) return failure("invalid-input-secret");
    if (!response) return failure("missing-input-response");
    const token = this.tokens.get(response);
    if (!token) return failure("invalid-input-response");
    if (token.isSpent || Date.now() - token.issuedAt > 300_000) return failure("timeout-or-duplicate");
    token.isSpent = true;
    const challenge_ts = new Date(token.issuedAt).toISOString();
    return { body: { success: true, challenge_ts, hostname: "localhost", "error-codes": [] } };
  }
}
