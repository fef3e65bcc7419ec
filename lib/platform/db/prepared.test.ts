import { describe, expect, test } from "vitest";
import { useDatabase, waysToDatabase } from "@/tools/testing/connections";
import { pool } from "./client";
import { queryPrepared } from "./prepared";

const double = async (number) => (await queryPrepared("SELECT $1::int * 2 AS twice", [number]))[0].twice;

describe.each(waysToDatabase)("%s", (_way, urlOf) => {
  test("many connections get their own answers", async () => {
    useDatabase(await urlOf());
    const numbers = Array.from({ length: 60 }, (_, index) => index);
    for (let round = 0; round < 2; round++) {
      expect(await Promise.all(numbers.map(double))).toEqual(numbers.map((number) => number * 2));
    }
  });
});

test("a statement that its backend has lost is still answered, and bad input is still an error", async () => {
  useDatabase(process.env.DATABASE_URL);
  await pool().query("DEALLOCATE ALL");
  await double(1);
  expect((await pool().query("SELECT FROM pg_prepared_statements")).rowCount).toBe(1);
  await pool().query("DEALLOCATE ALL");
  expect(await double(2)).toBe(4);
  await expect(double("many")).rejects.toThrow("invalid input");
});
