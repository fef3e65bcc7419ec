import * as z from "zod";
import type { PrismaClient } from "#prisma-client";
import { config } from "@/lib/platform/config/config";
import type { Declared } from "@/lib/platform/config/declared";
import { featureOptions } from "@/lib/platform/features";
import type { Translator } from "@/lib/texts";

export const OWNER = "owner";

/** Lanyard's own permissions, each with the lowest role that has it. Null stands for every role. */
export const BUILT_IN_PERMISSIONS = {
  "members:read": null,
  "members:manage": "admin",
  "audit:read": "admin",
  "grants:manage": "admin",
  "keys:manage": "admin",
  "organization:rename": "admin",
  "organization:delete": OWNER,
  "sso:manage": OWNER,
} as const;

/** The three default roles, unless the owner declares `organizationRoles`. As a union, it keeps its name when compiled. */
export type OrganizationRole =
  typeof OWNER | (Declared extends { organizationRoles: infer Own extends string } ? Own : "admin" | "member");

/** Any text, until the owner declares `permissions`. */
export type Permission =
  keyof typeof BUILT_IN_PERMISSIONS | (Declared extends { permissions: infer Own extends string } ? Own : string & {});

const role = z.custom<OrganizationRole>(
  (value) => typeof value === "string" && /^\w[\w-]{0,39}$/.test(value),
  "A role has up to 40 letters, digits, hyphens and underscores.",
);
const permission = z.string() as unknown as z.ZodType<Permission, Permission>;
const limit = (most: number) => z.int().nonnegative().or(z.literal(Infinity)).default(most);
const offered = z.boolean().default(true);
const ownersFunction = <Signature>() => z.custom<Signature>((value) => typeof value === "function", "Give a function.");

export type Organization = { id: string; slug: string; name: string };

export const limitsSchema = z.strictObject({ members: limit(10_000), invitations: limit(200) });
export const offersSchema = z.strictObject({
  sso: offered,
  directory: offered,
  audit: offered,
  sharedGrants: offered,
  apiKeys: offered,
});

export const ORGANIZATIONS_PER_USER = 50;

/** What a plan can lack: room, or one of the offers. */
export type UpgradeReason = keyof z.output<typeof limitsSchema> | keyof z.output<typeof offersSchema>;

type Upgrade = { text: string; href: string; label?: string };

type ByPlan<Schema> = (asked: {
  organization: Organization;
  db: PrismaClient;
}) => z.input<Schema> | undefined | Promise<z.input<Schema> | undefined>;

export const options = z
  .strictObject({
    /**
     * The highest comes first, and must be "owner". Without an "admin", only owners have what an admin would. A member
     * whose role you drop stays, with no permission. Pages show the text `organizations.roles.<role>`, if there is one.
     */
    roles: z.array(role).default([OWNER, "admin", "member"] as OrganizationRole[]),
    /** Each permission with the lowest role that has it. */
    permissions: z.partialRecord(permission, role).default({}),
    /** Your pages below /orgs/<slug>, as tabs. A `permission` only hides the tab. */
    tabs: z
      .array(z.strictObject({ path: z.string().startsWith("/"), label: z.string(), permission: permission.optional() }))
      .default([]),
    /** Whether an organization's invitation or provider brings new users while `openRegistration` is false. */
    joinClosedSite: z.boolean().default(false),
    /**
     * The providers that an organization can connect. By default, all of them. `scopes` are added to the provider's
     * usual ones, or with `bot` are all that the bot's token has. After you add one, the page asks for a reconnect.
     */
    sharedGrants: z
      .record(
        z.string(),
        z
          .strictObject({ scopes: z.array(z.string()).default([]), bot: z.boolean().default(false) })
          .refine(({ bot, scopes }) => !bot || scopes.length > 0, "A bot needs at least one scope."),
      )
      .optional(),
    /** The path at which creating, joining and switching end. */
    home: ownersFunction<(organization: Organization) => string>().optional(),
    /**
     * Open invitations count against `members`. A function runs before the change's transaction, and a throw stops the
     * change. Only the plain object can set `organizationsPerUser`.
     */
    limits: z
      .union([
        limitsSchema.extend({ organizationsPerUser: limit(ORGANIZATIONS_PER_USER) }),
        ownersFunction<ByPlan<typeof limitsSchema>>(),
      ])
      .prefault({}),
    /** `false` refuses new ones. Those that exist go on working. */
    offers: z.union([offersSchema, ownersFunction<ByPlan<typeof offersSchema>>()]).prefault({}),
    /**
     * Your text and link for an organization whose plan has no room, or lacks an offer. When somebody else finds no
     * seat, the owners get them by mail, at most once a day.
     */
    upgrade:
      ownersFunction<
        (lack: { organization: Organization; reason: UpgradeReason; t: Translator }) => Upgrade
      >().optional(),
  })
  .superRefine(({ roles, permissions, tabs }, context) => {
    const fail = (key: string, message: string) => context.addIssue({ code: "custom", path: [key], message });
    if (roles[0] !== OWNER) fail("roles", `The first role must be "${OWNER}".`);
    if (new Set(roles).size < roles.length) fail("roles", "A role is listed twice.");
    for (const [name, lowest] of Object.entries(permissions)) {
      if (lowest && !roles.includes(lowest)) fail("permissions", `${name} names "${lowest}", which is not in roles.`);
    }
    for (const { permission } of tabs) {
      if (permission && !(permission in { ...BUILT_IN_PERMISSIONS, ...permissions }))
        fail("tabs", `"${permission}" is not in permissions.`);
    }
  });

let known: { choices: unknown; parsed: z.output<typeof options> } | undefined;

/** A page asks for them many times, so they are parsed once. */
export function organizationOptions(): z.output<typeof options> {
  const choices: unknown = config().features;
  if (!known || known.choices !== choices) known = { choices, parsed: featureOptions("organizations", options) };
  return known.parsed;
}
