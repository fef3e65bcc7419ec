import { generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import { onTestFinished } from "vitest";
import { useSettings } from "@/lib/testing/world";
import { profiles, TENANT } from "../stand-ins/company/profiles";
import { CompanyStandIn } from "../stand-ins/company/stand-in";

const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });

/** A client's key pair: the private key as `_SECRET` takes it, and the public one as a stand-in does. */
export const clientKey = { pem: privateKey.export({ type: "pkcs8", format: "pem" }).toString(), publicKey };

/** The settings that the manual gives for this provider, with the stand-in's origin and client put in. */
function recipeOf({ id, url, options }: CompanyStandIn) {
  const manual = readFileSync("docs/providers.md", "utf8");
  const rows = [...manual.matchAll(/^\| ([^|]+) \| (`ISSUER=[^|]+)/gm)];
  const recipe = rows.find(([, name]) => name?.replaceAll(" ", "").toLowerCase().startsWith(id))?.[2] ?? "";
  const filled = recipe
    .replace(/(ISSUER|DISCOVERY_URL)=https:\/\/[^/`]+/g, `$1=${url}`)
    .replaceAll("<client id>", options.clientId)
    .replaceAll("<tenant id>", TENANT);
  const settings = [
    ["ID", options.clientId],
    ["SECRET", recipe.includes("private_key_jwt") ? clientKey.pem : options.clientSecret],
    ...[...filled.matchAll(/`(\w+)=([^`]*)`/g)].map((found) => found.slice(1)),
  ];
  return Object.fromEntries(settings.map(([name, value]) => [`AUTH_${id.toUpperCase()}_${name}`, value]));
}

/** Inside a test: a company provider, set up by its recipe. `changes` are given without their prefix. */
export async function useCompany(id: keyof typeof profiles, changes: Record<string, string> = {}) {
  const standIn = await new CompanyStandIn(id, profiles[id]).start();
  standIn.options.clientKey = publicKey;
  onTestFinished(() => standIn.stop());
  const own = Object.entries(changes).map(([name, value]) => [`AUTH_${id.toUpperCase()}_${name}`, value]);
  useSettings({ ...recipeOf(standIn), ...Object.fromEntries(own) });
  return standIn;
}
