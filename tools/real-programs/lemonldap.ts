import { spawn } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort, loopback } from "@/lib/dev/ports";
import { stopProgram, waitForAnswer } from "@/lib/dev/programs";

const LEMONLDAP_TEMPLATES = "/usr/share/lemonldap-ng/portal/templates";

const client = { id: "lanyard", secret: "a-secret+for/tests:only" };
/** One of the accounts of its demonstration back end. */
export const person = { user: "dwho", password: "dwho" };

type Uris = { redirect: string; signedOut: string };

/** Debian's LemonLDAP::NG portal, with its configuration and sessions in a folder of its own. `more` adds to the former. */
export async function startLemonLdap(uris: Uris, clientOptions: object = {}, more: object = {}) {
  const folder = mkdtempSync(join(tmpdir(), "lanyard-lemonldap-"));
  const port = await freePort();
  const issuer = `http://${loopback}:${port}`;
  mkdirSync(join(folder, "sessions"));
  writeFileSync(
    join(folder, "lmConf-1.json"),
    JSON.stringify({ ...configuration(issuer, folder, uris, clientOptions), ...more }),
  );
  writeFileSync(join(folder, "ini"), ini(folder));
  const portal = "use Lemonldap::NG::Portal::Main; Lemonldap::NG::Portal::Main->run({})";
  const program = spawn("plackup", ["--host", loopback, "--port", String(port), "-E", "deployment", "-e", portal], {
    env: { ...process.env, LLNG_DEFAULTCONFFILE: join(folder, "ini") },
    stdio: "inherit",
  });
  await waitForAnswer(program, `${issuer}/.well-known/openid-configuration`);

  const signedIn = await fetch(issuer, { method: "POST", body: new URLSearchParams(person), redirect: "manual" });
  const cookie = signedIn.headers.get("set-cookie")?.split(";")[0] ?? "";

  return {
    env: { AUTH_LEMON_ID: client.id, AUTH_LEMON_SECRET: client.secret, AUTH_LEMON_ISSUER: issuer },
    issuer,
    /** Opens one of its pages as the person, and gives the URL to which it sends them. */
    async visit(url: string) {
      const response = await fetch(url, { headers: { cookie, accept: "text/html" }, redirect: "manual" });
      return response.headers.get("location") ?? "";
    },
    async stop() {
      await stopProgram(program);
      rmSync(folder, { recursive: true });
    },
  };
}

function ini(folder: string) {
  return `[all]
logger = Lemonldap::NG::Common::Logger::Std
logLevel = warn
[configuration]
type = File
dirName = ${folder}
[portal]
staticPrefix = /static
templateDir = ${LEMONLDAP_TEMPLATES}
languages = en
`;
}

function configuration(issuer: string, folder: string, uris: Uris, clientOptions: object) {
  const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const storage = {
    Directory: join(folder, "sessions"),
    LockDirectory: join(folder, "sessions"),
    generateModule: "Lemonldap::NG::Common::Apache::Session::Generate::SHA256",
  };
  return {
    cfgNum: 1,
    cfgDate: 1,
    portal: `${issuer}/`,
    domain: loopback,
    key: "a-key-for-tests-only",
    authentication: "Demo",
    userDB: "Same",
    passwordDB: "Null",
    registerDB: "Null",
    whatToTrace: "uid",
    locationRules: {},
    exportedHeaders: {},
    requireToken: 0,
    globalStorage: "Apache::Session::File",
    globalStorageOptions: storage,
    persistentStorage: "Apache::Session::File",
    persistentStorageOptions: storage,
    localSessionStorage: "",
    issuerDBOpenIDConnectActivation: 1,
    oidcServicePrivateKeySig: privateKey.export({ type: "pkcs1", format: "pem" }),
    oidcServicePublicKeySig: publicKey.export({ type: "spki", format: "pem" }),
    oidcServiceKeyIdSig: "key-1",
    oidcRPMetaDataExportedVars: { lanyard: { email: "mail", name: "cn", preferred_username: "uid" } },
    oidcRPMetaDataOptions: {
      lanyard: {
        oidcRPMetaDataOptionsClientID: client.id,
        oidcRPMetaDataOptionsClientSecret: client.secret,
        oidcRPMetaDataOptionsRedirectUris: uris.redirect,
        oidcRPMetaDataOptionsPostLogoutRedirectUris: uris.signedOut,
        oidcRPMetaDataOptionsIDTokenSignAlg: "RS256",
        oidcRPMetaDataOptionsRequirePKCE: 1,
        oidcRPMetaDataOptionsRefreshToken: 1,
        oidcRPMetaDataOptionsBypassConsent: 1,
        oidcRPMetaDataOptionsLogoutBypassConfirm: 1,
        ...clientOptions,
      },
    },
  };
}
