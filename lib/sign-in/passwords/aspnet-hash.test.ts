import fc from "fast-check";
import { expect, test } from "vitest";
import { makeAspNetHash } from "@/tools/testing/aspnet-hash";
import { parseAspNetHash, verifyAspNetHash } from "./aspnet-hash";

const runs = { seed: 6, numRuns: 100 };
const verify = (base64: string, password: string) => verifyAspNetHash(`aspnet:${base64}`, password);

test("a hash of either format accepts its password and no other", async () => {
  const format = fc.record({
    version: fc.constantFrom(2, 3),
    prf: fc.nat(2),
    iterations: fc.integer({ min: 1, max: 50 }),
    keyBytes: fc.integer({ min: 16, max: 64 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: "grapheme" }), format, async (password, options) => {
      const hash = makeAspNetHash(password, options);
      expect([await verify(hash, password), await verify(hash, `${password} `)]).toEqual([true, false]);
    }),
    runs,
  );
});

test("a password is not normalised", async () => {
  expect(await verify(makeAspNetHash("caf\u00e9"), "cafe\u0301")).toBe(false);
});

test("a hash with any bit changed accepts nothing, and never throws", async () => {
  const bytes = Buffer.from(makeAspNetHash("open sesame"), "base64");
  await fc.assert(
    fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(7), async (at, bit) => {
      fc.pre(at !== 6); // This byte would ask for up to a million iterations.
      const changed = Buffer.from(bytes.map((byte, index) => (index === at ? byte ^ (1 << bit) : byte)));
      expect(await verify(changed.toString("base64"), "open sesame")).toBe(false);
    }),
    runs,
  );
});

test("arbitrary bytes and text accept nothing, and never throw", async () => {
  const base64 = fc.uint8Array({ maxLength: 80, size: "max" }).map((bytes) => Buffer.from(bytes).toString("base64"));
  await fc.assert(
    fc.asyncProperty(fc.oneof(base64, fc.string()), async (hash) => !(await verify(hash, ""))),
    runs,
  );
});

test("a key too short to mean anything is refused although it matches", async () => {
  expect(await verify(makeAspNetHash("open sesame", { keyBytes: 3 }), "open sesame")).toBe(false);
});

test("a header cannot ask for endless work", () => {
  const bytes = Buffer.from(makeAspNetHash("open sesame"), "base64");
  bytes.writeUInt32BE(0xffffffff, 5);
  expect(parseAspNetHash(bytes.toString("base64"))).toEqual({ problem: expect.stringContaining("iterations") });
});
