import { test } from "@playwright/test";
import { buildIfStale } from "./build";

test.describe.configure({ timeout: 900_000 });

test("the app builds", () => buildIfStale());
