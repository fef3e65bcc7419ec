import type { User } from "#prisma-client";
import type { Role } from "@/lib/platform/config/declared";

/** Such as `"GET /teams/[teamId]"`. */
type Route = string;

/** A server action's file and name, such as `"app/(product)/notes/actions.ts#addNote"`. */
type Action = string;

/**
 * Stores a record that belongs to `user`, with `secret` in one of its texts. It returns the values of the route's
 * `[segments]`, and the other fields that a valid form or query holds.
 */
export type Seed = (made: { user: User; secret: string }) => Promise<Record<string, string | number>>;

/** Who may use each page, route and server action. docs/development.md says what is tried for each kind. */
export type AccessList = {
  /** Anyone. */
  open?: Route[];
  /** Anyone, and the page is built ahead of time. */
  static?: Route[];
  /** Someone who is signed in. A server action may stand here, under `open`, `recent`, `admin` or `roles`. */
  user?: (Route | Action)[];
  /** Someone who has authenticated within ten minutes. */
  recent?: (Route | Action)[];
  /** Someone who is signed in, with a body that may be large. */
  upload?: Route[];
  admin?: (Route | Action)[];
  /** By role: `{ Editor: ["GET /drafts"] }`. */
  roles?: Partial<Record<Role, (Route | Action)[]>>;
  /** A bearer key. */
  key?: Route[];
  /** Another service, which sends no cookie and signs its requests. */
  webhook?: Route[];
  /**
   * By path, for that path and those below it, or by action. `"shared"` says that the record is no one user's own,
   * as an article is that every reader may see.
   */
  records?: Record<string, Seed | "shared">;
  /** By path or action: a valid form, for one that has no seed and refuses an empty form before it asks who sent it. */
  forms?: Record<string, Record<string, string>>;
};

export type Kind = Exclude<keyof AccessList, "records" | "forms" | "admin">;
export type Entry = { name: string; kind: Kind; role?: Role; seed?: Seed | "shared"; form?: Record<string, string> };

export const isAction = (name: string) => name.includes("#");
export const pathOf = (name: string) => name.replace(/^[A-Z]+ /, "");

export function entriesOf({ records = {}, forms = {}, roles = {}, admin = [], ...kinds }: AccessList): Entry[] {
  const entries: Entry[] = [
    ...Object.entries(kinds).flatMap(([kind, names]) => names.map((name) => ({ name, kind: kind as Kind }))),
    ...[["Admin", admin] as const, ...Object.entries(roles)].flatMap(([role, names = []]) =>
      names.map((name) => ({ name, kind: "roles" as const, role: role as Role })),
    ),
  ];
  const seeds = Object.entries(records).sort(([a], [b]) => b.length - a.length);
  return entries.map((entry) => ({
    ...entry,
    form: forms[pathOf(entry.name)],
    seed: seeds.find(([path]) => `${pathOf(entry.name)}/`.startsWith(`${path}/`))?.[1],
  }));
}
