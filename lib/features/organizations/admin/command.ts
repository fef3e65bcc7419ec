import { Command } from "commander";
import { orThrow, parseEventId, printJson, printPage } from "@/lib/cli/shared";
import type { Result } from "@/lib/http/refusal";
import { t } from "@/lib/texts";
import { findEvents } from "@/lib/users/audit/find-events";
import { findUserId } from "@/lib/users/find-user";
import { targetOf } from "../audit";
import { listMembers } from "../members";
import { findOrganization } from "../membership";
import { createOrganization, deleteOrganization } from "../organizations";
import { removeDomain, verifyDomain } from "../sso/domains";
import { turnOff } from "../sso/manage-connection";
import { findOverview } from "./overview";
import { searchOrganizations } from "./search";

const by = { actor: "cli" };
const AFTER = ["--after <place>", "the next page, as the page before names it"] as const;

export function orgCommand(): Command {
  const org = new Command("org").description("find organizations and change them");
  const about = (name: string, description: string) => org.command(name).description(description).argument("<slug>");

  org
    .command("list")
    .description("list organizations, or those that match")
    .argument("[text...]", "a part of a name or a slug, an id, or a member's email address")
    .option(...AFTER)
    .action(async (words: string[], options: { after?: string }) => {
      const { organizations, next } = await searchOrganizations(words.join(" "), options);
      printPage(organizations, next, t("organizationList.none"));
    });

  about("show", "print an organization, as JSON").action(async (slug: string) =>
    printJson((await findOverview(slug)) ?? noSuch(slug)),
  );

  about("create", "create an organization")
    .requiredOption("--owner <user>", "an id, an email address or a user name")
    .option("--name <name>", "by default, the slug")
    .action(async (slug: string, { owner, name = slug }: { owner: string; name?: string }) => {
      const ownerId = await findUserId(owner);
      if (!ownerId) throw new Error(`No user has the id, email address or user name "${owner}".`);
      report(await createOrganization({ name, slug }, ownerId, by), `Created ${slug}.`);
    });

  about("members", "list its members, in the order of joining")
    .option(...AFTER)
    .action(async (slug: string, options: { after?: string }) => {
      const { members, next } = await listMembers(await idOf(slug), options);
      const rows = members.map(({ image: _, ...member }) => member);
      printPage(rows, next, t("organizations.nobodyFound"));
    });

  about("audit", "print its newest 100 audit events, as JSON")
    .option("--before <id>", "only events older than this one", parseEventId)
    .action(async (slug: string, { before }: { before?: bigint }) => {
      const { events } = await findEvents({ target: targetOf({ id: await idOf(slug) }), before, limit: 100 });
      printJson(events);
    });

  about("verify-domain", "mark a domain as verified, without DNS")
    .argument("<domain>")
    .action(async (slug: string, domain: string) =>
      report(await verifyDomain(await idOf(slug), domain, by), `Verified ${domain} for ${slug}.`),
    );

  about("remove-domain", "take a domain away, so that another organization can verify it")
    .argument("<domain>")
    .action(async (slug: string, domain: string) =>
      report(await removeDomain(await idOf(slug), domain, by), `${slug} does not have ${domain} any more.`),
    );

  about("turn-off-sso", "turn off its own provider, and end the sessions that began with it").action(
    async (slug: string) => report(await turnOff(await idOf(slug), by), `Single sign-on is off for ${slug}.`),
  );

  about("delete", "delete an organization for good, and revoke its shared grants")
    .requiredOption("--yes", "says that you mean it")
    .action(async (slug: string) => report(await deleteOrganization(await idOf(slug), by), `Deleted ${slug}.`));

  return org;
}

async function idOf(slug: string): Promise<string> {
  return (await findOrganization({ slug }))?.id ?? noSuch(slug);
}

function noSuch(slug: string): never {
  throw new Error(`No organization has the slug "${slug}". \`lanyard org list\` shows them all.`);
}

function report(result: Result, done: string): void {
  // The page's text speaks to the user who has reached the limit.
  if (!result.ok && result.error === "too_many_organizations") {
    throw new Error("That user is in as many organizations as one may be.");
  }
  orThrow(result);
  console.log(done);
}
