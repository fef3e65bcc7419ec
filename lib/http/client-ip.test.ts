import { expect, test } from "vitest";
import { useSettings } from "@/lib/testing/world";
import { clientIp, clientIpWarning } from "./client-ip";

const headers = new Headers({
  "x-forwarded-for": "203.0.113.66, 192.0.2.1",
  "x-real-ip": "192.0.2.2",
  "x-vercel-forwarded-for": "192.0.2.3",
  "x-odd": "<script>",
});

test.each([
  [{}, null],
  [{ CLIENT_IP_HEADER: "X-Forwarded-For" }, "192.0.2.1"],
  [{ CLIENT_IP_HEADER: "x-real-ip" }, "192.0.2.2"],
  [{ VERCEL: "1" }, "192.0.2.3"],
  [{ VERCEL: "1", CLIENT_IP_HEADER: "x-real-ip" }, "192.0.2.2"],
  [{ CLIENT_IP_HEADER: "x-odd" }, null],
  [{ CLIENT_IP_HEADER: "x-absent" }, null],
])("only the trusted proxy's word gives the client's IP: with %j it is %s", (given, ip) => {
  useSettings(given);
  expect(clientIp(headers)).toBe(ip);
});

test.each([
  [{ NODE_ENV: "production" }, true],
  [{ NODE_ENV: "production", CLIENT_IP_HEADER: "x-real-ip" }, false],
  [{ NODE_ENV: "production", VERCEL: "1" }, false],
  [{ NODE_ENV: "development" }, false],
])("with %j, the owner is warned that no IP address is known: %s", (given, warns) => {
  useSettings(given);
  expect(clientIpWarning() !== undefined).toBe(warns);
});
