import { randomUUID } from "node:crypto";
import * as z from "zod";
import { type Answer, type Call, Refusal, ScriptedServer } from "@/lib/dev/stand-ins/server";

const mailSchema = z.object({
  from: z.string().includes("@"),
  to: z.union([z.string(), z.array(z.string()).max(50)]),
  subject: z.string(),
  text: z.string().optional(),
  html: z.string().optional(),
});

const refusal = (statusCode: number, name: string, message: string) =>
  new Refusal({ status: statusCode, body: { statusCode, name, message } });

/** Resend's API, after resend.com/docs/api-reference: sending, idempotency keys, and its two kinds of API key. */
export class ResendStandIn extends ScriptedServer {
  readonly keys = { full: "re_full_access", sending: "re_sending_access" };
  /** The mails that it would have delivered. */
  readonly sent: z.infer<typeof mailSchema>[] = [];
  private readonly earlier = new Map<string, { request: string; answer: Answer }>();

  async start() {
    await this.listen();
    this.route("send", "POST", "/emails", (call) => this.send(call));
    this.route("domains", "GET", "/domains", (call) => {
      if (this.keyOf(call, 400) === this.keys.full) return { body: { object: "list", has_more: false, data: [] } };
      throw refusal(401, "restricted_api_key", "This API key is restricted to only send emails.");
    });
    return this;
  }

  private keyOf({ headers }: Call, statusIfInvalid: number): string {
    const key = headers.authorization?.replace(/^Bearer /, "");
    if (!key) throw refusal(401, "missing_api_key", "Missing API Key");
    if (!Object.values(this.keys).includes(key))
      throw refusal(statusIfInvalid, "validation_error", "API key is invalid");
    return key;
  }

  private send(call: Call): Answer {
    this.keyOf(call, 401);
    const mail = mailSchema.safeParse(JSON.parse(call.body));
    if (!mail.success) throw refusal(422, "missing_required_field", "A required field is missing.");

    const key = String(call.headers["idempotency-key"] ?? randomUUID());
    if (!key || key.length > 256) throw refusal(400, "invalid_idempotency_key", "The key has a wrong length.");
    const earlier = this.earlier.get(key);
    if (earlier?.request === call.body) return earlier.answer;
    if (earlier) throw refusal(409, "invalid_idempotent_request", "The key was used with another payload.");

    const answer = { body: { id: randomUUID() } };
    this.earlier.set(key, { request: call.body, answer });
    this.sent.push(mail.data);
    return answer;
  }
}
