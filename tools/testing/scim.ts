import { expect } from "vitest";
import { createToken } from "@/lib/features/organizations/directory/manage";
import { TestBrowser } from "@/lib/testing/browser-session";

/** A directory that holds this token. A body that is text is sent as it is. */
export function scimClient(token: string) {
  async function send(method: string, path: string, body?: unknown) {
    const response = await new TestBrowser().fetch(`/api/scim/v2${path}`, {
      method,
      headers: { authorization: `Bearer ${token}`, "content-type": "application/scim+json; charset=utf-8" },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
    const { status, headers } = response;
    return { status, headers, body: status === 204 ? undefined : await response.json() };
  }
  async function create(path: string, body: object): Promise<string> {
    const answer = await send("POST", path, body);
    expect(answer).toMatchObject({ status: 201 });
    return answer.body.id;
  }
  const patch = (path: string, ...Operations: object[]) =>
    send("PATCH", path, { schemas: ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], Operations });
  return {
    token,
    send,
    patch,
    get: async (path: string, query = {}) => (await send("GET", `${path}?${new URLSearchParams(query)}`)).body,
    addUser: (userName: string, more = {}) => create("/Users", { userName, ...more }),
    addGroup: (displayName: string, ids: string[] = [], more = {}) =>
      create("/Groups", { displayName, members: ids.map((value) => ({ value })), ...more }),
    async setActive(id: string, active: boolean) {
      const answer = await patch(`/Users/${id}`, { op: "replace", value: { active } });
      expect(answer).toMatchObject({ status: 200, body: { active } });
    },
  };
}

export async function connectDirectory({ organizationId: id, slug }: { organizationId: string; slug: string }) {
  const made = await createToken({ id, slug, name: slug }, { actor: "cli" });
  if (!made.ok) throw new Error(made.error);
  return scimClient(made.token);
}
