import type { JsonObject } from "@/lib/platform/config/types";
import { db, type Transaction } from "@/lib/platform/db/client";
import { lockOrganization } from "../../change";
import type { Organization } from "../../membership";
import { ScimError } from "./protocol";

/** `organization` is the one that the token names, and `createdBy` its creator. `id` is empty for the whole collection. */
export type Asked = {
  organization: Organization;
  createdBy: string;
  id: string;
  query: URLSearchParams;
  body: JsonObject;
};

export type Resource = { id: string; meta: { location: string } };

/** What /Users and /Groups each do. An answer of nothing is a 204. */
export type Endpoint = {
  list(asked: Asked): Promise<{ resources: Resource[]; total: number }>;
  create(asked: Asked): Promise<Resource>;
} & Record<"GET" | "PUT" | "PATCH" | "DELETE", (asked: Asked) => Promise<Resource | undefined>>;

/** A request is applied whole or not at all, under the organization's lock. */
export function change<Value>({ organization }: Asked, work: (tx: Transaction) => Promise<Value>): Promise<Value> {
  return db().$transaction(async (tx) => {
    if (!(await lockOrganization(tx, organization.id))) throw new ScimError(404, "The organization has been deleted.");
    return work(tx);
  });
}
