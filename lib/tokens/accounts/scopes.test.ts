import { expect, test } from "vitest";
import { findProvider } from "@/lib/providers/registry";
import { useSettings } from "@/lib/testing/world";
import { missingScopes } from "./scopes";

test.each([
  [["repo", "user"], ["public_repo", "user:email", "gist"], ["gist"]],
  [["admin:org"], ["read:org", "write:org"], []],
  [
    ["public_repo", "write:org"],
    ["repo", "admin:org", "read:org"],
    ["repo", "admin:org"],
  ],
])("a GitHub grant of %j that is asked for %j lacks %j", (held, wanted, missing) => {
  useSettings({ AUTH_GITHUB_ID: "an-id", AUTH_GITHUB_SECRET: "a-secret" });
  expect(missingScopes(findProvider("github"), held, wanted)).toEqual(missing);
});
