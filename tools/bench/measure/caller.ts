import assert from "node:assert/strict";
import { hash, randomBytes } from "node:crypto";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { signUpCrowd } from "../apps/field";
import { lanyardSettings, startLanyard } from "../apps/lanyard";
import { Browser, send } from "../lab/browser";
import type { Lab } from "../lab/lab";
import { interleave, type Summary, type Work } from "../lab/load";
import { printTable, printTarget, processorCells, processorColumns, rateOf } from "../lab/report";

const REDIRECT_URI = "https://client.example/callback";

/** A route behind `requireCaller`, beside an empty one. Every feature is on, and each user has their own key and token. */
export async function caller(lab: Lab): Promise<undefined> {
  const provider = lab.keep(await startStandIn());
  const app = await startLanyard(lab, { ...(await lanyardSettings(lab, provider)), BENCH_FEATURES: "on" });
  const { server } = app;
  const member = await signUpCrowd(lab, app, provider);
  const metadata = { client_name: "Benchmark", redirect_uris: [REDIRECT_URI], token_endpoint_auth_method: "none" };
  const registered = await new Browser(server).postJson("/api/oauth/register", metadata);
  assert.equal(registered.status, 201, registered.body);
  const { client_id } = JSON.parse(registered.body);

  const held: { key: string; token: string }[] = [];
  for (let turn = 0; member(turn).number === turn; turn++) {
    const { browser } = member(turn);
    held.push({ key: await makeKey(browser), token: await getToken(browser, client_id, `${server.url}/api`) });
  }

  const callsBy = (kind: "key" | "token"): Work => ({
    server,
    async run(turn) {
      const { number, email } = member(turn);
      const headers = { authorization: `Bearer ${held[number]?.[kind]}` };
      const answer = JSON.parse((await send(server.port, "/api/caller", { headers })).body);
      assert.ok(answer.email === email && answer.claims > 0, "The answer is not this user's.");
    },
  });
  const emptyRoute: Work = {
    server,
    run: async () => assert.ok(JSON.parse((await send(server.port, "/api/health/live")).body).ok),
  };
  const works = [emptyRoute, callsBy("key"), callsBy("token")];
  const load = { clients: 32, rounds: 15, seconds: 1, warmUp: 4_000 };
  const [empty, key, token] = (await interleave(lab, works, load)) as [Summary, Summary, Summary];

  const rows = { "an empty route": empty, "requireCaller, API key": key, "requireCaller, OAuth token": token };
  printTable(
    ["route", "requests a second", "share of the empty route", ...processorColumns],
    Object.entries(rows).map(([name, row]) => [
      name,
      rateOf(row),
      (row.rate / empty.rate).toFixed(2),
      ...processorCells(row),
    ]),
  );
  printTarget("at least 0.7 of an empty route's rate", Math.min(key.rate, token.rate) >= 0.7 * empty.rate);
}

async function makeKey(browser: Browser): Promise<string> {
  await browser.postForm("/security/api-keys/create", { name: "Benchmark" });
  return /lyk_[\w-]{43}/.exec((await browser.get("/security/api-keys")).body)?.[0] ?? assert.fail("No key was shown.");
}

/** The code flow, with the user's consent. */
async function getToken(browser: Browser, client_id: string, resource: string): Promise<string> {
  const code_verifier = randomBytes(32).toString("base64url");
  const client = { client_id, redirect_uri: REDIRECT_URI };
  const pkce = { code_challenge: hash("sha256", code_verifier, "base64url"), code_challenge_method: "S256" };
  const query = new URLSearchParams({ ...client, ...pkce, response_type: "code", scope: "profile", resource });

  let answer = await browser.get(`/api/oauth/authorize?${query}`);
  while (!answer.location.startsWith(REDIRECT_URI)) {
    assert.ok(answer.location, `The flow stopped with ${answer.status}: ${answer.body.slice(0, 300)}`);
    const { pathname, search, searchParams } = new URL(answer.location, "http://localhost");
    const allow = { request: searchParams.get("request") ?? "", answer: "allow" };
    const isConsent = pathname === "/oauth/consent";
    answer = await (isConsent ? browser.postForm(`${pathname}/answer`, allow) : browser.get(pathname + search));
  }
  const code = new URL(answer.location).searchParams.get("code") ?? "";
  const form = { ...client, grant_type: "authorization_code", code, code_verifier };
  return JSON.parse((await browser.postForm("/api/oauth/token", form)).body).access_token;
}
