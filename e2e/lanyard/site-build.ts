import { test } from "@playwright/test";
import { buildIfStale } from "@/lib/testing/build";

test.describe.configure({ timeout: 900_000 });

test("the test site builds", () => buildIfStale("e2e/site"));
