import { beforeEach, expect, test, vi } from "vitest";
import { pageKind } from "./page-kind";
import { pagePolicy } from "./page-policy";

function directives(kind, csp) {
  const policy = pagePolicy(kind, csp).replaceAll(/nonce-[^']+/g, "nonce");
  return Object.fromEntries(policy.split("; ").map((each) => each.split(/ (.*)/, 2)));
}

beforeEach(() => {
  vi.stubEnv("LANYARD_PAGES", "/sign-in /admin /profile /users/[id]");
  return () => vi.unstubAllEnvs();
});

test("a page of Lanyard's gets the strict policy, whatever staticPages says", () => {
  expect(pageKind("/users/7", ["/[[...all]]"])).toBe("lanyard");
});

test.each([
  ["/", "owner"],
  ["/admin/reports", "owner"],
  ["/profiles", "owner"],
  ["/%73ign-in", "lanyard"],
  ["/%", "owner"],
  ["/pricing", "static"],
  ["/pricing/teams", "owner"],
  ["/blog", "owner"],
  ["/blog/first", "static"],
  ["/blog/first/edit", "owner"],
  ["/docs", "owner"],
  ["/docs/a/b", "static"],
])("%s is of the kind %s", (path, kind) => {
  expect(pageKind(path, ["/pricing", "/blog/[slug]", "/docs/[...page]"])).toBe(kind);
});

test("the owner's sources join the policy of the owner's pages only", () => {
  const csp = { "script-src": ["https://js.example"], "font-src": ["https://fonts.example"], "object-src": ["blob:"] };
  expect(directives("owner", csp)).toMatchObject({
    "script-src": "'nonce' 'self' https://js.example",
    "style-src": "'self' 'unsafe-inline'",
    "font-src": "'self' https://fonts.example",
    "object-src": "blob:",
  });
  expect(directives("lanyard", csp)).toEqual(directives("lanyard"));
  expect(pagePolicy("lanyard", csp)).not.toContain("unsafe");
});

test("'strict-dynamic' can be asked back, but never stops the inline scripts of a static page", () => {
  const csp = { "script-src": ["https://js.example", "'strict-dynamic'"] };
  expect(directives("owner", csp)["script-src"]).toContain("'strict-dynamic'");
  expect(directives("static", csp)["script-src"]).toBe("'self' 'unsafe-inline' https://js.example");
});

test.each([["https://a.example; base-uri *"], ["a.example b.example"], [""]])("the source %j is refused", (source) => {
  expect(() => pagePolicy("owner", { "font-src": [source] })).toThrow('csp["font-src"] in lanyard.config.ts');
});

test.each(["lanyard", "owner", "static"])(
  "development adds only 'unsafe-eval' and inline styles to %s pages",
  (kind) => {
    const usual = directives(kind);
    vi.stubEnv("NODE_ENV", "development");
    expect(directives(kind)).toEqual({
      ...usual,
      "style-src": "'self' 'unsafe-inline'",
      "script-src": `${usual["script-src"]} 'unsafe-eval'`,
    });
  },
);
