// "#path-prefix" outside Next.js. Inside, withLanyard puts lib/next/built-prefix.js in its place.
import { config } from "./config";

export const pathPrefix = (): string => config().pathPrefix ?? "";
