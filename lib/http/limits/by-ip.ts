import ipaddr from "ipaddr.js";
import type { Visit } from "@/lib/http/visit";
import { findKnownBrowsers } from "./known-browser";

/** The key of a limit by IP. One IPv6 customer has a whole /64, and so counts as one. */
export function networkOf(ip: string | null): string | null {
  if (!ip || !ipaddr.isValid(ip)) return ip;
  const address = ipaddr.process(ip);
  if (address instanceof ipaddr.IPv4) return address.toString();
  return `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`)}/64`;
}

/** The same, but a browser that has signed in before counts under its user, apart from strangers on its network. */
export async function clientOf(visit: Visit): Promise<string | null> {
  if (!visit.ip) return null;
  const [known] = await findKnownBrowsers(visit);
  return known?.userId ?? networkOf(visit.ip);
}
