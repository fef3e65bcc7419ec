import { workUnitAsyncStorage } from "next/dist/server/app-render/work-unit-async-storage.external";
import { cookies, headers } from "next/headers";
import { storableText } from "./json";
import { takeTurn } from "./take-turn";
import { Visit } from "./visit";

/** The visit behind the page being rendered. A page can read cookies, but not set them. */
export async function pageVisit(): Promise<Visit> {
  const sent = await headers();
  if (!sent.has("content-length") && !sent.has("transfer-encoding")) return new Visit(sent);

  // A request with a body may have skipped proxy.ts, where pages take turns. It is too late to refuse it here.
  await takeTurn().catch(() => {});
  // A server action may have signed in or out since the headers were sent.
  const pairs = (await cookies()).getAll().map(({ name, value }) => `${name}=${encodeURIComponent(value)}`);
  return new Visit(new Headers({ ...Object.fromEntries(sent), cookie: pairs.join("; ") }));
}

/** The path and query that are being rendered. Next.js has no public way to ask for them, short of a proxy.ts. */
export function requestedPath(): string {
  const store = workUnitAsyncStorage.getStore();
  if (store?.type !== "request") return "/";
  return store.url.pathname + store.url.search.replace(/[?&]_rsc(=[^&]*)?$/, "");
}

export type PageProps<Params = unknown> = {
  params: Promise<Params>;
  searchParams: Promise<Record<string, string | string[] | undefined>>;
};

export type Query = Record<string, string | undefined>;

/** A page's query, with the first value of any name that is repeated. */
export async function readQuery({ searchParams }: Pick<PageProps, "searchParams">): Promise<Query> {
  const first = (value: string | string[] = "") => storableText([value].flat()[0] ?? "");
  return Object.fromEntries(Object.entries(await searchParams).map(([name, value]) => [name, first(value)]));
}
