#!/usr/bin/env node
import { existsSync } from "node:fs";

// A clone of the repository runs the source. The package has only this file of lib/.
const folder = existsSync(new URL("index.ts", import.meta.url)) ? "./" : "../../dist/lib/cli/";

await import(`${folder}register.js`);
await import(`${folder}index.js`);
