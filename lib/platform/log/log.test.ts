import pino from "pino";
import { beforeEach, expect, test, vi } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { createPasswordUser, NEW_PASSWORD, newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";
import { log, logFailure } from "./log";

const inbox = useInbox();
let written;

// The app's own logger, at its most talkative. Only the stream at its end is ours.
beforeEach(() => {
  written = "";
  const { level } = log;
  log.level = "trace";
  const stream = vi.spyOn(log[pino.symbols.streamSym], "write").mockImplementation((line) => (written += line));
  return () => {
    log.level = level;
    stream.mockRestore();
  };
});

const entries = () =>
  written
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

async function cookiesOf(browser) {
  const cookies = await browser.jar.getCookies(process.env.AUTH_URL);
  return cookies.filter(({ key }) => /session|browser|remembered/.test(key)).map(({ value }) => value);
}

test("no password, code or session id is logged, whether it is right, wrong or in the wrong field", async () => {
  const { id, email } = await createPasswordUser();
  const [recoveryCode, wrongRecoveryCode, wrongPassword] = ["KQZXW-VJPLM", "KQZXW-VJPLN", "plum ferry lantern oxid"];
  await giveAuthenticator(id, [recoveryCode]);
  await tryPassword(email, wrongPassword);
  await tryPassword(PASSWORD, email);

  const browser = new TestBrowser();
  await browser.post("/forgot-password/submit", { email });
  const code = await inbox.nextCode(email);
  await browser.submit({ code: `${code}x` });
  await browser.submit({ code });
  await browser.submit({ password: NEW_PASSWORD });
  await browser.submit({ code: wrongRecoveryCode });
  await browser.submit({ code: recoveryCode, remember: "on" });
  const session = await db().session.findFirstOrThrow({ where: { userId: id } });
  const cookies = await cookiesOf(browser);
  await browser.post("/sign-out/submit");

  expect(entries().map(({ error, event }) => error ?? event?.type)).toEqual(
    expect.arrayContaining(["wrong_password", "wrong_code", "wrong_second_factor", "password_reset", "signed_out"]),
  );
  expect(cookies).toHaveLength(3);
  const passwords = [PASSWORD, NEW_PASSWORD, wrongPassword, "$argon2"];
  for (const secret of [
    ...passwords,
    code,
    recoveryCode,
    wrongRecoveryCode,
    session.id,
    session.tokenHash,
    ...cookies,
  ]) {
    expect(written).not.toContain(secret);
  }
});

test("nothing that passes between the app and a provider is logged, when a sign-in works or fails", async () => {
  const acme = await useStandIn();
  const browser = await signedInBrowser(acme, makePerson());
  acme.next("userinfo", { status: 503 });
  await browser.through(acme);
  acme.next("token", { body: { access_token: "a-token-in-an-odd-answer", id_token: "not-an-id-token" } });
  await browser.through(acme);

  expect(entries().flatMap(({ error }) => error ?? [])).toEqual(["provider_unavailable", "provider_error"]);
  const secrets = [
    ...acme.requests("authorize").flatMap(({ query }) => [query.state, query.nonce]),
    ...acme.requests("token").flatMap(({ form }) => [form.code, form.code_verifier]),
    ...acme.requests("userinfo").map(({ headers }) => headers.authorization.replace("Bearer ", "")),
    ...[acme.options.clientSecret, "a-token-in-an-odd-answer", "not-an-id-token", "eyJ"],
  ];
  for (const secret of secrets) expect(written).not.toContain(secret);
});

test("a refusal by a limit says whom it stopped, and names no session", async () => {
  const { id, email } = await createPasswordUser();
  const browser = await tryPassword(email);
  for (let asked = 0; asked < 11; asked++) await browser.post("/security/email/request", { email: newAddress() });

  expect(written).toContain("past the limit code-mails-holder");
  expect(entries().at(-1).cause).toContain(`${id} is past the limit email-changes-user`);
  expect(written).not.toContain((await db().session.findFirstOrThrow({ where: { userId: id } })).id);
});

test("a try during a pause, and a wrong bearer key, are logged with their source", async () => {
  useSettings({ CLIENT_IP_HEADER: "x-real-ip", CRON_SECRET: "a-cron-secret-for-this-test" });
  const from = { "x-real-ip": "192.0.2.9" };
  const { id, email } = await createPasswordUser();
  await Promise.all(Array.from({ length: 5 }, () => tryPassword(email, "wrong")));
  await tryPassword(email, PASSWORD, from);
  expect(entries().at(-1).cause).toContain(`user ${id}, from 192.0.2.9`);

  await new TestBrowser({ ...from, authorization: "Bearer a-near-miss" }).fetch("/api/cron");
  expect(entries().at(-1)).toMatchObject({ error: "unauthorized", path: "/api/cron", ip: "192.0.2.9" });
  expect(written).not.toContain("a-near-miss");
});

test("a query that fails is logged without its arguments", async () => {
  const data = { userId: "nobody", hash: "a-hash-in-a-query", unknown: true };
  await db()
    .password.create({ data })
    .catch((cause) => logFailure("error", "server_error", cause));
  expect(entries()).toMatchObject([{ cause: expect.stringContaining("unknown") }]);
  expect(written).not.toContain(data.hash);
});

test("a newline in what a visitor sends forges no entry", async () => {
  const acme = await useStandIn();
  const browser = new TestBrowser();
  const { query } = await browser.post("/sign-in/start", { provider: "acme" });
  const error = 'odd"}\n{"level":"info","msg":"Forged"}\r\n';
  const iss = acme.env("ACME").AUTH_ACME_ISSUER;
  await browser.get(`/api/auth/callback/acme?${new URLSearchParams({ state: query.state, iss, error })}`);

  expect(written).toContain("Forged");
  expect(entries().map(({ msg }) => msg)).toEqual(["Audit event", "Request refused"]);
});
