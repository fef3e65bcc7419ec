import { labelOf } from "./people";
import type { Site } from "./site";

const CORE = "urn:ietf:params:scim:schemas:core:2.0";
const ENTERPRISE = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

type Answer = { id: string; detail?: string; Resources: { id: string; displayName: string }[] };

/** Sends every person who has an email address, and their groups, by SCIM (RFC 7644). It throws at the first refusal. */
export async function syncDirectory({ store, appUrl }: Site, token: string, active: string[]): Promise<void> {
  const people = store.state.people.filter(({ email }) => email);
  store.state.directoryToken = token;
  store.state.deactivated = people.map(({ sub }) => sub).filter((sub) => !active.includes(sub));
  store.save();

  async function send(method: string, path: string, body?: object): Promise<Answer> {
    const response = await fetch(`${appUrl}/api/scim/v2${path}`, {
      method,
      headers: { authorization: `Bearer ${token}`, "content-type": "application/scim+json" },
      body: JSON.stringify(body),
      // `next dev` may first have to compile the route.
      signal: AbortSignal.timeout(30_000),
    });
    const answer: Answer = await response.json().catch(() => ({}));
    if (!response.ok) throw new Error(`It answered ${response.status}. ${answer.detail ?? ""}`);
    return answer;
  }
  async function save(path: string, filter: string, resource: object): Promise<string> {
    const [known] = (await send("GET", `${path}?${new URLSearchParams({ filter })}`)).Resources;
    return (await (known ? send("PUT", `${path}/${known.id}`, resource) : send("POST", path, resource))).id;
  }

  // A group that has lost its last member is sent too.
  const known = await send("GET", "/Groups?excludedAttributes=members");
  const groups = new Map(known.Resources.map(({ displayName }): [string, object[]] => [displayName, []]));
  for (const person of people) {
    const value = await save("/Users", `externalId eq ${JSON.stringify(person.sub)}`, {
      schemas: [`${CORE}:User`, ENTERPRISE],
      externalId: person.sub,
      userName: person.email,
      displayName: labelOf(person),
      active: active.includes(person.sub),
      [ENTERPRISE]: { department: person.department },
    });
    for (const name of person.groups) groups.set(name, [...(groups.get(name) ?? []), { value }]);
  }
  for (const [displayName, members] of groups) {
    const group = { schemas: [`${CORE}:Group`], displayName, members };
    await save("/Groups", `displayName eq ${JSON.stringify(displayName)}`, group);
  }
}
