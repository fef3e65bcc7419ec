// `headers()` reads these two stores. It will not do here, since it fails a cached function and makes a static page dynamic.
import { workAsyncStorage } from "next/dist/server/app-render/work-async-storage.external.js";
import { workUnitAsyncStorage } from "next/dist/server/app-render/work-unit-async-storage.external.js";
import { perProcess } from "@/lib/platform/config/per-process";
import type { CurrentRequest } from "./current-request";

const requests = perProcess("requests of Next.js", () => new WeakMap<object, CurrentRequest>());

/** The request that Next.js is answering with a page, a server action or a route. */
export function nextRequest(): CurrentRequest | null {
  const [work, unit] = [workAsyncStorage.getStore(), workUnitAsyncStorage.getStore()];
  if (!work) return null;
  const request = requests.get(work) ?? {};
  if (unit?.type === "request") request.headers = unit.headers;
  requests.set(work, request);
  return request;
}
