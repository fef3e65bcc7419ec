import fc from "fast-check";
import { expect, test } from "vitest";
import { useSettings } from "@/lib/testing/world";
import { seal, unseal } from "./seal";

const place = { table: "Account", column: "access_token", id: "1" };

test("any text opens again, and is sealed differently each time", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), (text) => {
      expect(unseal(seal(text, place), place)).toBe(text);
      expect(seal(text, place)).not.toBe(seal(text, place));
    }),
    { seed: 1 },
  );
});

test("a value with any character changed, or cut short, fails to open", () => {
  const sealed = seal("a token", place);
  fc.assert(
    fc.property(fc.nat(sealed.length - 1), fc.string({ minLength: 1, maxLength: 1 }), (at, character) => {
      fc.pre(sealed[at] !== character);
      expect(() => unseal(sealed.slice(0, at) + character + sealed.slice(at + 1), place)).toThrow(
        "Account.access_token",
      );
      expect(() => unseal(sealed.slice(0, at), place)).toThrow("Account.access_token");
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([{ id: "2" }, { column: "refresh_token" }, { table: "Attempt" }])(
  "a value copied to %j fails to open",
  (other) => {
    expect(() => unseal(seal("a token", place), { ...place, ...other })).toThrow("copied from another place");
  },
);

test("after a key is added old values open and new ones use it, and a missing key is named", () => {
  const [oldKey, newKey] = [process.env.AUTH_TOKEN_KEYS, "a-newer-key-for-tests-only-0123456789abcdef"];
  const old = seal("old", place);
  useSettings({ AUTH_TOKEN_KEYS: `${newKey}, ${oldKey}` });
  const fresh = seal("new", place);
  expect(unseal(old, place)).toBe("old");

  useSettings({ AUTH_TOKEN_KEYS: newKey });
  expect(unseal(fresh, place)).toBe("new");
  expect(() => unseal(old, place)).toThrow(`key ${old.split(".")[1]}`);
});
