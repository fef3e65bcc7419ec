import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";
import { program, runNode } from "@/lib/dev/programs";

// The headless shell comes first, because it opens pages several times as fast.
const names = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome.exe",
];

/** Playwright's global setup. Each worker inherits the variable, and reads the configuration again. */
export default async function setup() {
  process.env.TEST_BROWSER = await findOrInstallBrowser();
}

/** The path of a Chromium: `TEST_BROWSER`, one on PATH, Playwright's own, or else one that it installs. */
async function findOrInstallBrowser(): Promise<string> {
  const wanted = process.env.TEST_BROWSER?.trim();
  if (wanted) {
    const path = [wanted, ...onPath(wanted)].find((path) => existsSync(path));
    if (!path) throw new Error("TEST_BROWSER names no file. Set it to the path of Chrome or Chromium, or remove it.");
    return path;
  }

  const root = process.getuid?.() === 0;
  if (!findBrowser() && root && onPath("apt-get").length > 0) {
    console.log("Installing the system's Chromium…");
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    spawnSync("apt-get update -qq; apt-get install -qq -y chromium", { shell: true, stdio: "inherit", env });
  }
  if (!findBrowser()) {
    console.log("Installing Playwright's Chromium…");
    await runNode([program("@playwright/test"), "install", "--no-shell", ...(root ? ["--with-deps"] : []), "chromium"]);
  }
  const path = findBrowser();
  if (!path) throw new Error("No browser could be installed. Install Chrome or Chromium, and name it in TEST_BROWSER.");
  return path;
}

function findBrowser() {
  return [...names.flatMap(onPath), chromium.executablePath()].find((path) => existsSync(path) && starts(path));
}

function onPath(name: string) {
  const directories = process.env.PATH?.split(delimiter) ?? [];
  return directories.map((directory) => join(directory, name)).filter((path) => existsSync(path));
}

// Ubuntu's `chromium-browser` may be a mere note to install a snap. On Windows, `--version` opens a window.
function starts(path: string) {
  return process.platform === "win32" || spawnSync(path, ["--version"]).status === 0;
}
