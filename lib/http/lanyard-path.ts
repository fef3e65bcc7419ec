import { pathPrefix } from "#path-prefix";
import { placed } from "./places";

/** Where this app has one of Lanyard's pages or forms: "/account/profile" for "/profile", below that `pathPrefix`. */
export const lanyardPath = (path: `/${string}`): string => placed(path, pathPrefix());

/** The page on which an administrator manages a user. */
export const adminUserPath = (id: string): string => lanyardPath(`/admin/users/${encodeURIComponent(id)}`);
