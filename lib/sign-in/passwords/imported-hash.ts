// The hashes of other products. Each is checked as its maker checks it, and is replaced at the first sign-in.
import { createCipheriv, type ScryptOptions, scrypt, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";
import { verify as verifyArgon2 } from "@node-rs/argon2";
import { ASPNET_PREFIX, verifyAspNetHash } from "./aspnet-hash";

/** Marks a `Password.hash` that another product made. Its own spelling follows. */
export const IMPORTED_PREFIX = "imported:";

type Parts = Record<string, string>;

type Kind = {
  pattern: RegExp;
  /** The hash says how much work a check takes, and it came from outside. */
  isAffordable(parts: Parts): boolean;
  verify(password: string, hash: string, parts: Parts): Promise<boolean>;
};

const derive = promisify<string, string | Buffer, number, ScryptOptions, Buffer>(scrypt);
const maxmem = 80 * 1024 * 1024;
const bytes = (base64 = "") => Buffer.from(base64, "base64");
const isWithin = (text: string | undefined, least: number, most: number) =>
  Number(text) >= least && Number(text) <= most;

const kinds = {
  bcrypt: {
    pattern: /^\$2[aby]\$(?<cost>\d\d)\$[./A-Za-z\d]{53}$/,
    isAffordable: ({ cost }) => isWithin(cost, 4, 15),
    verify: async (password, hash) => (await import("@node-rs/bcrypt")).verify(password, hash),
  },
  argon2: {
    // Some libraries write `p` before `t`.
    pattern:
      /^\$argon2(?:id|i)\$v=19\$m=(?<m>\d+),(?=[^$]*t=(?<t>\d+))(?=[^$]*p=(?<p>\d+))[tp]=\d+,[tp]=\d+\$[A-Za-z\d+/]{11,64}\$[A-Za-z\d+/]{22,86}$/,
    isAffordable: ({ m, t, p }) => isWithin(m, 8 * Number(p), 256 * 1024) && isWithin(t, 1, 10) && isWithin(p, 1, 16),
    verify: (password, hash) => verifyArgon2(hash, password).catch(() => false),
  },
  // As Supabase spells it: `n` is mem_cost, `r` the rounds, `ss` the salt separator and `sk` the signer key.
  firebase: {
    pattern:
      /^\$fbscrypt\$v=1,n=(?<n>\d+),r=(?<r>\d+),p=1(?:,ss=(?<ss>[\w+/=-]{1,88}))?,sk=(?<sk>[\w+/=-]{24,172})\$(?<salt>[\w+/=-]{1,88})\$(?<key>[\w+/=-]{24,172})$/,
    isAffordable: ({ n, r }) => isWithin(n, 1, 15) && isWithin(r, 1, 16),
    async verify(password, _, { n, r, ss, sk, salt, key }) {
      const cost = { N: 2 ** Number(n), r: Number(r), p: 1, maxmem };
      const derived = await derive(password, Buffer.concat([bytes(salt), bytes(ss)]), 32, cost);
      const signed = createCipheriv("aes-256-ctr", derived, Buffer.alloc(16)).update(bytes(sk));
      return signed.length === bytes(key).length && timingSafeEqual(signed, bytes(key));
    },
  },
  betterAuth: {
    pattern: /^(?<salt>[\da-f]{32}):(?<key>[\da-f]{128})$/,
    isAffordable: () => true,
    async verify(password, _, { salt = "", key = "" }) {
      // The salt is used as text, not as the bytes that it spells.
      const derived = await derive(password.normalize("NFKC"), salt, 64, { N: 16_384, r: 16, p: 1, maxmem });
      return timingSafeEqual(derived, Buffer.from(key, "hex"));
    },
  },
} satisfies Record<string, Kind>;

export type HashKind = keyof typeof kinds;

/** Why a hash cannot be checked as one of these kinds, if it cannot. It continues the sentence "The hash…". */
export function hashProblem(hash: string, among: HashKind[]): string | undefined {
  for (const name of among) {
    const parts = kinds[name].pattern.exec(hash)?.groups;
    if (parts) return kinds[name].isAffordable(parts) ? undefined : "asks for more work than a sign-in may take";
  }
  return "is not a hash of a kind that can be checked here";
}

export const isImported = (stored: string) => stored.startsWith(IMPORTED_PREFIX) || stored.startsWith(ASPNET_PREFIX);

/** Pass the password as it was typed. */
export async function verifyImportedHash(stored: string, password: string): Promise<boolean> {
  if (stored.startsWith(ASPNET_PREFIX)) return verifyAspNetHash(stored, password);
  const hash = stored.slice(IMPORTED_PREFIX.length);
  for (const kind of Object.values<Kind>(kinds)) {
    const parts = kind.pattern.exec(hash)?.groups;
    if (parts) return kind.isAffordable(parts) && kind.verify(password, hash, parts);
  }
  return false;
}
