// Runs before each test file: the file finds the test settings, and an empty database that it has to itself.
import { log } from "@/lib/platform/log/log";
import { emptyDatabase } from "./database";
import { forgetSettings, testSettings } from "./settings";
import { ofThisWorker } from "./workers";

const url = ofThisWorker().databaseUrl;

if (!process.env.LOG_LEVEL) log.level = "silent";
forgetSettings();
Object.assign(process.env, testSettings, { DATABASE_URL: url });
await emptyDatabase(url);
