// The forms of /orgs/<slug>/sso.

import * as z from "zod";
import { memberForm } from "@/lib/auth";
import { type FormOptions, field } from "@/lib/http/form-route";
import { type Result, resultUrl } from "@/lib/http/refusal";
import type { NoticeCode } from "@/lib/texts";
import type { By } from "../change";

/** A form that changes single sign-on, and comes back to its page. */
export function ssoForm<Form>(
  notice: NoticeCode,
  schema: z.ZodType<Form>,
  change: (organizationId: string, form: Form, by: By) => Promise<Result>,
  options?: FormOptions,
) {
  return memberForm({ ...ssoNeeds, ...options }, schema, async (form, { organization, user, page }, { ip }) =>
    resultUrl(page, await change(organization.id, form, { actor: user.id, ip }), notice),
  );
}

export const ssoNeeds = { page: "/sso", permission: "sso:manage", recent: true } as const;

const line = (most: number) =>
  z
    .string()
    .trim()
    .max(most)
    .regex(/^\P{Cc}*$/u);

export const connectionForm = z.object({
  issuer: line(500).min(1),
  clientId: line(500).min(1),
  clientSecret: line(5_000).default(""),
  scopes: line(500).default(""),
  claims: line(500).default(""),
  parameters: line(500).default(""),
  skipsOfflineAccess: field.checkbox,
  skipsUserinfo: field.checkbox,
  postsSecret: field.checkbox,
});

const attribute = line(200).default("");

export const attributesForm = z.object({
  emailAttribute: attribute,
  nameAttribute: attribute,
  groupsAttribute: attribute,
});

export const domainForm = z.object({ domain: line(300).min(1) });

export const groupForm = z.object({ group: line(200).min(1), role: field.text });

export const rulesForm = z.object({ requiresProvider: field.checkbox, requiresSecondFactor: field.checkbox });
