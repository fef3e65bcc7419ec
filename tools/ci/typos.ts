// It is compiled in a new project, never run. Each line after `@ts-expect-error` must fail, or the check does.

import type { LanyardConfig } from "lanyard";
import { signInAs } from "lanyard/testing";
import { useSession } from "next-auth/react";
import { claimList, freshClaims, hasClaim, requireMember, requireSession, setClaim } from "@/auth";

declare module "lanyard" {
  interface Declared {
    roles: "Visitor" | "Editor";
    claims: { plan: "free" | "team"; "urn:local:groups": string[] };
    organizationRoles: "editor";
    permissions: "notes:write";
  }
}

const session = await requireSession({ role: "Editor", claim: "plan" });
await requireSession({ role: "Admin", claim: { name: "urn:local:groups", value: "editors" } });
useSession().data?.user.roles satisfies string[] | undefined;
session.claims.plan satisfies "free" | "team" | undefined;
hasClaim(freshClaims(session), "urn:local:groups", "editors");
await setClaim(session.user.id, "plan", "team");
await setClaim(session.user.id, "plan", null);
await signInAs({ roles: ["Editor"], claims: { plan: "free" } });
const config = (part: Partial<LanyardConfig>) => part;
config({ defaultRole: "Visitor", roles: [{ claim: "urn:local:groups", value: "editors", role: "Editor" }] });
(await requireMember("acme", "notes:write")).can("members:manage");
session.organizations?.[0]?.role satisfies "owner" | "editor" | undefined;
config({ features: { organizations: { roles: ["owner", "editor"], permissions: { "notes:write": "editor" } } } });
config({ events: { memberAdded: ({ organization, role }) => [organization.slug, role] } });
config({ hooks: { admit: ({ email }) => email?.endsWith("@staff.example") ?? false } });

// @ts-expect-error
await requireSession({ role: "Editr" });
// @ts-expect-error
await requireSession({ claim: "paln" });
// @ts-expect-error
await requireSession({ claim: { name: "paln", value: "team" } });
// @ts-expect-error
session.claims["urn:local:grups"];
// @ts-expect-error
freshClaims(session).paln;
// @ts-expect-error
hasClaim(session.claims, "paln");
// @ts-expect-error
claimList(session.claims, "paln");
// @ts-expect-error
await setClaim(session.user.id, "paln", "team");
// @ts-expect-error
await setClaim(session.user.id, "plan", "taem");
// @ts-expect-error
await signInAs({ roles: ["Editr"] });
// @ts-expect-error
await signInAs({ claims: { paln: "free" } });
// @ts-expect-error
config({ defaultRole: "Visiter" });
// @ts-expect-error
config({ roles: [{ claim: "urn:local:grups", value: "editors", role: "Editor" }] });
// @ts-expect-error
config({ roles: [{ claim: "urn:local:groups", value: "editors", role: "Editr" }] });
// @ts-expect-error
config({ serverOnlyClaims: ["paln"] });
// @ts-expect-error
config({ features: { exampel: true } });
// @ts-expect-error
await requireMember("acme", "notes:wirte");
// @ts-expect-error
await signInAs({ organizations: [{ slug: "acme", role: "editr" }] });
// @ts-expect-error
config({ features: { organizations: { roles: ["owner", "editr"] } } });
// @ts-expect-error
config({ features: { organizations: { permissions: { "notes:wirte": "editor" } } } });
// @ts-expect-error
config({ features: { organizations: { permissions: { "notes:write": "editr" } } } });
// @ts-expect-error
config({ hooks: { admit: ({ email }) => email?.endsWith("@staff.example") } });
// @ts-expect-error
config({ hooks: { beforeDeleteUser: async ({ user }) => user.email?.endsWith("@guest.example") } });
