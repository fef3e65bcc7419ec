import { ADDRCONFIG } from "node:dns";
import { lookup } from "node:dns/promises";
import { isIP, isIPv4 } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import ipaddr from "ipaddr.js";
import { settings } from "@/lib/platform/config/settings";
import { isLoopback } from "@/lib/platform/config/values";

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

const GLOBAL_UNICAST = ipaddr.IPv6.parseCIDR("2000::/3");
const NAT64 = ipaddr.IPv6.parseCIDR("64:ff9b::/96");
// Azure's host agent answers here, although the range is public.
const AZURE_HOST = "168.63.129.16";

/** Whether an IP address belongs to one host on the public internet. */
export function isPublicAddress(text: string): boolean {
  if (!isIP(text) || !ipaddr.isValid(text)) return false;
  const address = ipaddr.parse(text);
  if (address instanceof ipaddr.IPv4) return address.range() === "unicast" && text !== AZURE_HOST;
  // RFC 6052 §2.1: a network that has only IPv6 reaches the IPv4 address in the last four bytes this way.
  if (address.match(NAT64)) return isPublicAddress(address.toByteArray().slice(12).join("."));
  return address.match(GLOBAL_UNICAST) && address.range() === "unicast";
}
