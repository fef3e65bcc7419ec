import { ADDRCONFIG } from "node:dns";
import { lookup } from "node:dns/promises";
import { isIP, isIPv4 } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { settings } from "@/lib/platform/config/settings";
import { isLoopback } from "@/lib/platform/config/values";
import { isPublicAddress } from "./public-address";

const MAX_URL_LENGTH = 2048;
const LOOKUP_DEADLINE_MS = 5_000;

/** `url_not_public` also covers a name that does not exist, so that nobody learns which names a private network has. */
export type UrlError = "url_invalid" | "url_not_https" | "url_not_public";

/** `address` is the IP address to connect to. It is absent for an origin in AUTH_PRIVATE_ORIGINS. */
export type UrlCheck = { ok: true; url: URL; address?: string } | { ok: false; error: UrlError };

/** What a test may replace. */
export type Network = { resolve?: (hostname: string) => Promise<string[]>; isPublic?: (address: string) => boolean };

/** Whether the server may fetch a URL that a customer or an OAuth client gave. A form can show the error at its field. */
export async function checkGuardedUrl(text: string, network: Network = {}): Promise<UrlCheck> {
  const { resolve = resolveName, isPublic = isPublicAddress } = network;
  const url = text.length <= MAX_URL_LENGTH ? URL.parse(text) : null;
  if (!url || url.username || url.password || !/^https?:$/.test(url.protocol)) {
    return { ok: false, error: "url_invalid" };
  }
  if (settings().AUTH_PRIVATE_ORIGINS.includes(url.origin)) return { ok: true, url };
  if (isLoopback(url)) return { ok: false, error: "url_not_public" };
  if (url.protocol !== "https:") return { ok: false, error: "url_not_https" };

  const host = url.hostname.replace(/^\[|\]$/g, "");
  const addresses = isIP(host) ? [host] : await Promise.race([resolve(host).catch(() => []), noneInTime()]);
  const address = addresses.find(isIPv4) ?? addresses[0];
  return address && addresses.every(isPublic) ? { ok: true, url, address } : { ok: false, error: "url_not_public" };
}

async function resolveName(hostname: string): Promise<string[]> {
  return (await lookup(hostname, { all: true, hints: ADDRCONFIG })).map(({ address }) => address);
}

async function noneInTime(): Promise<string[]> {
  await sleep(LOOKUP_DEADLINE_MS, undefined, { ref: false });
  return [];
}
