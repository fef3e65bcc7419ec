// @ts-check
// The worker thread that strength-check.ts starts.
import { parentPort } from "node:worker_threads";
import { findWeakness } from "./password-strength.js";

parentPort?.on("message", ({ password, knownWords }) => parentPort?.postMessage(findWeakness(password, knownWords)));
