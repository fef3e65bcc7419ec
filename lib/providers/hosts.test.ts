import { expect, test } from "vitest";
import { GenericStandIn } from "@/lib/dev/stand-ins/generic";
import { findOutage, noteOutage } from "@/lib/http/outage";
import { pool } from "@/lib/platform/db/pool";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { useSettings } from "@/lib/testing/world";
import { providerFetch } from "@/lib/tokens/provider-fetch";
import { useBuiltIn, useRerouted } from "@/tools/testing/built-in";
import { settingsProblems } from "./check-settings";

const CONTAINER = "http://keycloak:8080";

class InNextContainer extends GenericStandIn {
  get urls() {
    return JSON.parse(JSON.stringify(super.urls).replaceAll(this.url, CONTAINER));
  }
}

test("a provider in the next container can be used over http once its origin is listed", async () => {
  const standIn = await useRerouted(new InNextContainer({}), { ISSUER: CONTAINER });
  expect(settingsProblems()).toEqual([expect.stringMatching(/^AUTH_ACME_ISSUER .* AUTH_PRIVATE_ORIGINS/)]);
  useSettings({ AUTH_PRIVATE_ORIGINS: CONTAINER });
  expect(settingsProblems()).toEqual([]);
  const userId = await (await signedInBrowser(standIn)).userId();
  expect((await providerFetch(userId, "acme", standIn.urls.resource)).response.status).toBe(200);
});

test("Strava's token goes to the old and the new host of its API", async () => {
  const strava = await useBuiltIn("strava");
  useSettings({ SMTP_URL: "" });
  const userId = await (await signedInBrowser(strava)).userId();
  for (const url of ["https://www.strava.com/api/v3/athlete", "https://api-v3.strava.com/athlete"]) {
    expect((await providerFetch(userId, "strava", url)).response.status).toBe(200);
  }
});

test("on Vercel, proxy.ts does not connect to the database", async () => {
  async function connectsWith(VERCEL) {
    useSettings({ VERCEL });
    let connects = false;
    const note = () => (connects = true);
    pool().on("acquire", note);
    noteOutage();
    await findOutage();
    pool().off("acquire", note);
    return connects;
  }
  expect([await connectsWith("1"), await connectsWith("")]).toEqual([false, true]);
});
