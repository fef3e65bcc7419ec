import { test } from "vitest";
import { useInbox } from "@/lib/testing/world";
import { expectUneditedMigrations, useStoredDatabase } from "../stored-database";
import { testEachThing } from "./each-thing.js";
import secrets from "./secrets.json";

useStoredDatabase("3423fc4");
useInbox();

test("no released migration has been edited", () => expectUneditedMigrations("3423fc4", 31));

testEachThing(secrets);
