import type { User } from "#prisma-client";
import type { Role } from "@/lib/platform/config/declared";

/** Such as `"GET /teams/[teamId]"`. */
type Route = string;

/** A server action's file and name, such as `"app/(product)/notes/actions.ts#addNote"`. */
type Action = string;

/** A form's fields. */
export type Fields = Record<string, string | string[] | File>;

/**
 * Stores a record that belongs to `user`, with `secret` in one of its texts. It returns the values of the route's
 * `[segments]`, and the other fields that a valid form or query holds.
 */
export type Seed = (made: { user: User; secret: string }) => Promise<Record<string, Fields[string] | number>>;

/** Who may use each page, route and server action. List an action only once a page uses it. */
export type AccessList = {
  /** Anyone. It must not fail for a visitor who is signed out. */
  open?: (Route | Action)[];
  /** Anyone, and the page is built ahead of time. */
  static?: Route[];
  /**
   * Someone who is signed in. A stranger must be sent to sign in or get a 401, a form from another origin or of 70 KB
   * must be refused, and a user's answer must be no 5xx and stay out of shared caches.
   */
  user?: (Route | Action)[];
  /** Someone who has authenticated within ten minutes. */
  recent?: (Route | Action)[];
  /** Someone who is signed in, with a body that may be large. */
  upload?: (Route | Action)[];
  admin?: (Route | Action)[];
  /** By role: `{ Editor: ["GET /drafts"] }`. */
  roles?: Partial<Record<Role, (Route | Action)[]>>;
  /** A bearer key or, as with `requireCaller`, a session. No key, or a made-up one, must get a 401. */
  key?: Route[];
  /** Another service, which signs its requests. Without a signature, even an administrator must be refused. */
  webhook?: Route[];
  /**
   * By path, for that path and those below it, or by action. `"shared"` says that the record is no one user's own,
   * as an article is that every reader may see.
   */
  records?: Record<string, Seed | "shared">;
  /** By path or action: a valid form, for one that has no seed and refuses an empty form before it asks who sent it. */
  forms?: Record<string, Fields>;
  /**
   * By action: what its page gives it with `bind`, picked from the seed or the form, as in `({ slug }) => [slug]`. An
   * action that takes a previous state gets `{}`. If a function of yours wraps it, add the state to this list.
   */
  bound?: Record<Action, (fields: Fields) => unknown[]>;
};

export type Kind = Exclude<keyof AccessList, "records" | "forms" | "bound" | "admin">;
export type Entry = {
  name: string;
  kind: Kind;
  role?: Role;
  seed?: Seed | "shared";
  form?: Fields;
  bind?: (fields: Fields) => unknown[];
};

export const isAction = (name: string) => name.includes("#");
export const pathOf = (name: string) => name.replace(/^[A-Z]+ /, "");

export function entriesOf({
  records = {},
  forms = {},
  bound = {},
  roles = {},
  admin = [],
  ...kinds
}: AccessList): Entry[] {
  const entries: Entry[] = [
    ...Object.entries(kinds).flatMap(([kind, names]) => names.map((name) => ({ name, kind: kind as Kind }))),
    ...[["Admin", admin] as const, ...Object.entries(roles)].flatMap(([role, names = []]) =>
      names.map((name) => ({ name, kind: "roles" as const, role: role as Role })),
    ),
  ];
  const seeds = Object.entries(records).sort(([a], [b]) => b.length - a.length);
  return entries.map((entry) => ({
    ...entry,
    bind: bound[entry.name],
    form: forms[pathOf(entry.name)],
    seed: seeds.find(([path]) => `${pathOf(entry.name)}/`.startsWith(`${path}/`))?.[1],
  }));
}
