import { randomBytes, randomUUID } from "node:crypto";
import { Readable } from "node:stream";
import { Agent } from "undici";
import { type Sending, send } from "../lab/browser";
import type { Server } from "../lab/lab";

/** One kind of anonymous request. `answers` are the statuses that it may get. */
export type Flood = { name: string; answers: number[]; send(server: Server): Promise<{ status: number }> };

// Their own connections, or the user's read could be put on one that is still sending an upload.
let strangers = new Agent();

/** Ends the uploads that have their answer but are still being sent, which would slow the next round. */
export async function hangUp(): Promise<void> {
  await strangers.destroy();
  strangers = new Agent();
}

const CUT_OFF = 0;
const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data; boundary=x";
const upload = Buffer.alloc(12e6, "x");
const longJson = JSON.stringify(Array(15_000).fill(1));

const address = () => `${randomUUID()}@example.com`;
const encode = (json: object) => Buffer.from(JSON.stringify(json)).toString("base64url");
const forgedJwt = () => `${encode({ alg: "RS256", kid: randomUUID() })}.${encode({ sub: "1" })}.AAAA`;

const get = (path: string, headers?: Record<string, string>) => (server: Server) =>
  send(server.port, path, { headers }, strangers);
const post = (path: string, type: string, body: () => Sending["body"]) => (server: Server) =>
  send(
    server.port,
    path,
    { method: "POST", headers: { origin: server.url, "content-type": type }, body: body() },
    strangers,
  );
const form = (path: string, fields: () => Record<string, string>) =>
  post(path, FORM, () => String(new URLSearchParams(fields())));
const signUp = (password: () => string) =>
  form("/sign-up/submit", () => ({ name: "Ines", email: address(), password: password() }));

/** Past a cap the server stops reading refused uploads, and their senders may lose the connection. */
const uploadOf = (body: () => Sending["body"]) => (server: Server) =>
  post(
    "/sign-in/start",
    MULTIPART,
    body,
  )(server).catch((error) => {
    if (!["ECONNRESET", "EPIPE", "UND_ERR_SOCKET"].includes(error.code)) throw error;
    return { status: CUT_OFF };
  });

export const cheap: Flood = { name: "An empty route", answers: [200], send: get("/api/health/live") };

export const floods: Flood[] = [
  { name: "Sign-up with 256 ones", answers: [303, 503], send: signUp(() => "1".repeat(256)) },
  { name: "Sign-up with a strong password", answers: [303, 503], send: signUp(() => randomBytes(12).toString("hex")) },
  {
    name: "Wrong password",
    answers: [303, 503],
    send: form("/sign-in/start", () => ({ email: address(), password: "not the password" })),
  },
  { name: "Password reset", answers: [303], send: form("/forgot-password/submit", () => ({ email: address() })) },
  { name: "Start at a provider", answers: [303], send: form("/sign-in/start", () => ({ provider: "acme" })) },
  { name: "Passkey of 60 KB", answers: [303], send: form("/sign-in/start", () => ({ passkey: longJson })) },
  {
    name: "Forged ID token",
    answers: [401, 429],
    send: post("/api/v1/token", "application/json", () => JSON.stringify({ provider: "acme", idToken: forgedJwt() })),
  },
  { name: "Forged JWT", answers: [401], send: get("/api/me", { authorization: `Bearer ${forgedJwt()}` }) },
  { name: "Sign-in page", answers: [200], send: get("/sign-in") },
  { name: "Form posted to a page", answers: [200], send: form("/sign-in", () => ({ name: "Ines" })) },
  { name: "Upload of 12 MB", answers: [413, CUT_OFF], send: uploadOf(() => upload) },
  {
    name: "Upload of 12 MB, chunked",
    answers: [413, CUT_OFF],
    send: uploadOf(() => Readable.from([upload])),
  },
];
