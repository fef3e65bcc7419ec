import * as z from "zod";
import { origin } from "@/lib/platform/config/values";
import { claim, textOf } from "@/lib/providers/oauth/claim-rules";
import type { Describe } from "@/lib/providers/oauth/descriptor";
import { salesforceLogo } from "./logos";

/** The shortest session timeout that an org can set. */
const SESSION_MINUTES = 15;

const INSTANCE = /^https:\/\/([a-z\d-]+\.)+salesforce\.com$/;
const SYNONYMS: Record<string, string> = { offline_access: "refresh_token", profile: "id", email: "id" };

const minutesSetting = z.string().regex(/^[1-9]\d{0,3}$/, "must be a number of minutes, such as 120");

export const salesforce: Describe = (read) => {
  const minutes = Number(read("SESSION_MINUTES", minutesSetting) ?? SESSION_MINUTES);
  return {
    name: "Salesforce",
    logo: { icon: salesforceLogo, color: "#00a1e0" },
    issuer: read("LOGIN_URL", origin) ?? "https://login.salesforce.com",
    scopes: ["openid", "profile", "email", "api", "offline_access"],
    clientAuth: "post",
    claims: [claim("organization_id"), claim("user_id")],
    plainScope: (scope) => SYNONYMS[scope] ?? scope,
    // A token ends with the org's session timeout, which the response does not state.
    readTokenResponse: (body) => ({ expires_in: minutes * 60, ...body }),
    grantFields: ["instance_url", "id"],
    apiUrl: ({ instance_url }) => INSTANCE.exec(textOf(instance_url))?.[0],
    // The subject is a URL that ends in the org's id and the user's.
    tenantOf: ({ subject }) => subject.replace(/[^/]*$/, ""),
    // The REST API answers 401, and the identity endpoints this.
    rejectsToken: async (response) => response.status === 403 && (await response.clone().text()) === "Bad_OAuth_Token",
  };
};
