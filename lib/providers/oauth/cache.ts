import { perProcess } from "@/lib/platform/config/per-process";
import type { Provider } from "./descriptor";

const MAX_ENTRIES = 1_000;

/** A cache of this process. Customers can add providers without end, so the oldest entry makes way. */
export function providerCache<Value>(name: string) {
  const entries = perProcess(name, () => new Map<string, Value>());
  return {
    get: (key: string) => entries.get(key),
    delete: (key: string) => entries.delete(key),
    set(key: string, value: Value): Value {
      entries.delete(key);
      const [oldest] = entries.keys();
      if (oldest !== undefined && entries.size >= MAX_ENTRIES) entries.delete(oldest);
      entries.set(key, value);
      return value;
    },
  };
}

/** A guarded provider shares no entry, or it could read what another has fetched from a URL that its guard refuses. */
export const cacheKey = ({ id, guard }: Provider, url: string) => (guard ? `${id} ${url}` : url);
