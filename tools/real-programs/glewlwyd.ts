import { execFileSync, spawn } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { freePort, loopback } from "@/lib/dev/ports";
import { stopProgram, waitForAnswer } from "@/lib/dev/programs";

const client = { client_id: "lanyard", password: "a-secret+for/tests:only" };
const person = {
  username: "mira",
  password: "a-password-for-tests-only",
  name: "Mira Holt",
  email: "mira@example.com",
};

/** Debian's Glewlwyd, on a database of its own. It needs the `sqlite3` command. */
export async function startGlewlwyd(redirectUri: string) {
  const folder = mkdtempSync(join(tmpdir(), "lanyard-glewlwyd-"));
  const port = await freePort();
  const url = `http://${loopback}:${port}`;
  const schema = gunzipSync(readFileSync("/usr/share/doc/glewlwyd/database/init.sqlite3.sql.gz"));
  execFileSync("sqlite3", [join(folder, "db")], { input: schema });
  writeFileSync(join(folder, "conf"), configuration(folder, port));
  const program = spawn("glewlwyd", ["-c", join(folder, "conf")], { stdio: "inherit" });
  await waitForAnswer(program, `${url}/config`);

  async function signIn({ username, password }: { username: string; password: string }) {
    const call = async (method: string, path: string, body?: object, cookie = "") => {
      const headers = { cookie, "content-type": "application/json" };
      const response = await fetch(`${url}/api/${path}`, { method, headers, body: JSON.stringify(body) });
      if (!response.ok) throw new Error(`Glewlwyd's ${path} answered ${response.status}: ${await response.text()}`);
      return response;
    };
    const cookie = (await call("POST", "auth/", { username, password })).headers.get("set-cookie")?.split(";")[0] ?? "";
    return { cookie, call: (method: string, path: string, body?: object) => call(method, path, body, cookie) };
  }

  const issuer = `${url}/api/oidc`;
  const admin = await signIn({ username: "admin", password: "password" }); // As its schema sets them.
  await admin.call("POST", "mod/plugin/", { module: "oidc", name: "oidc", parameters: plugin(issuer) });
  await admin.call("POST", "user/", { ...person, scope: ["openid", "g_profile"] });
  await admin.call("POST", "client/", {
    ...client,
    confidential: true,
    scope: [],
    redirect_uri: [redirectUri],
    authorization_type: ["code", "refresh_token", "delete_token"],
    token_endpoint_auth_method: ["client_secret_basic", "client_secret_post"],
  });
  const user = await signIn(person);
  await user.call("PUT", `auth/grant/${client.client_id}`, { scope: "openid" });

  return {
    env: { AUTH_GLEWLWYD_ID: client.client_id, AUTH_GLEWLWYD_SECRET: client.password, AUTH_GLEWLWYD_ISSUER: issuer },
    issuer,
    user,
    /** Approves an authorization request, as its pages do, and gives the callback's URL. */
    async approve(authorizationUrl: string) {
      const init = { headers: { cookie: user.cookie }, redirect: "manual" } as const;
      return (await fetch(`${authorizationUrl}&g_continue`, init)).headers.get("location") ?? "";
    },
    async stop() {
      await stopProgram(program);
      rmSync(folder, { recursive: true });
    },
  };
}

function configuration(folder: string, port: number) {
  const modules = "/usr/lib/glewlwyd";
  return `port=${port}
bind_address="${loopback}"
external_url="http://${loopback}:${port}"
login_url="login.html"
api_prefix="api"
log_mode="console"
log_level="ERROR"
cookie_secure=0
admin_scope="g_admin"
profile_scope="g_profile"
user_module_path="${modules}/user"
client_module_path="${modules}/client"
user_auth_scheme_module_path="${modules}/scheme"
plugin_module_path="${modules}/plugin"
hash_algorithm="SHA512"
database = { type = "sqlite3"; path = "${join(folder, "db")}"; };
`;
}

function plugin(iss: string) {
  const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  return {
    iss,
    "jwt-type": "rsa",
    "jwt-key-size": "256",
    key: privateKey.export({ type: "pkcs8", format: "pem" }),
    cert: publicKey.export({ type: "spki", format: "pem" }),
    "access-token-duration": 3600,
    "refresh-token-duration": 86_400,
    "code-duration": 600,
    "refresh-token-rolling": true,
    "refresh-token-one-use": "always",
    "auth-type-code-enabled": true,
    "auth-type-refresh-enabled": true,
    "pkce-allowed": true,
    "introspection-revocation-allowed": true,
    "introspection-revocation-allow-target-client": true,
    "name-claim": "mandatory",
    "email-claim": "mandatory",
    "allowed-scope": ["openid"],
  };
}
