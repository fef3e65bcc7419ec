import { randomUUID } from "node:crypto";
import * as z from "zod";
import { colours, picturePath } from "./picture";

const text = z.string().trim().default("");

/** A made-up person. What is blank, the provider does not send. */
export const personSchema = z.object({
  sub: z
    .string()
    .min(1)
    .default(() => randomUUID()),
  name: text,
  username: text,
  email: text,
  emailVerified: z.boolean().default(true),
  picture: z.enum([...colours, "none"]).default("teal"),
  locale: text,
  department: text,
  groups: z.array(z.string()).default([]),
  hometown: text,
  mood: text,
  /** Laid over the userinfo answer as it is, for tests that need a claim of their own. */
  extra: z.record(z.string(), z.unknown()).default({}),
});

export type Person = z.output<typeof personSchema>;
export type PersonInput = z.input<typeof personSchema>;

/** Each takes another way through the first sign-in: a vouched address, an unvouched one, or none. */
export const firstPeople: PersonInput[] = [
  {
    sub: "maya",
    name: "Maya Lindqvist",
    username: "maya",
    email: "maya@example.com",
    locale: "en-GB",
    department: "Design",
    groups: ["editors", "staff"],
    hometown: "Malmö",
    mood: "curious",
  },
  {
    sub: "jonas",
    name: "Jonas Okafor",
    username: "jonas",
    email: "jonas@example.com",
    picture: "indigo",
    locale: "en-US",
    department: "Support",
    groups: ["staff"],
    hometown: "Enugu",
    mood: "cheerful",
  },
  {
    sub: "priya",
    name: "Priya Raman",
    username: "priya",
    email: "priya@example.com",
    emailVerified: false,
    picture: "rose",
    department: "Research",
    hometown: "Chennai",
    mood: "focused",
  },
  { sub: "theo", name: "Theo Castell", username: "theo", picture: "amber", mood: "sleepy" },
];

/** The claims that each scope releases. */
export const scopeClaims = {
  openid: ["sub"],
  email: ["email", "email_verified"],
  profile: [
    ...["name", "given_name", "family_name", "preferred_username", "picture", "locale"],
    ...["department", "groups", "hometown", "mood"],
  ],
};

/** As at many real providers, the ID token says who the person is, and only userinfo has the rest. */
export function claimsOf(person: Person, issuer: string, use: string) {
  const [givenName, ...familyName] = person.name.split(/\s+/);
  const picture = picturePath(person);
  const claims = {
    name: person.name,
    given_name: givenName,
    family_name: familyName.join(" "),
    preferred_username: person.username,
    email: person.email,
    email_verified: person.email && person.emailVerified,
    ...(use === "userinfo" && {
      picture: picture && issuer + picture,
      locale: person.locale,
      department: person.department,
      groups: person.groups,
      hometown: person.hometown,
      mood: person.mood,
    }),
  };
  return { ...Object.fromEntries(Object.entries(claims).filter(([, value]) => value !== "")), sub: person.sub };
}

export function labelOf(person: Person) {
  return person.name || person.username || person.email || person.sub;
}
