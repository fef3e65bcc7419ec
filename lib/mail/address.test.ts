import { expect, test } from "vitest";
import { domains } from "@/lib/providers/limit-settings";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { useStandIn } from "@/lib/testing/world";
import { searchUsers } from "@/lib/users/search";
import { createPasswordUser, tryPassword } from "@/tools/testing/passwords";
import { parseEmailAddress } from "./address";

test.each([" Jo@BÜCHER.example", "jo@bücher.example", "jo@bu\u0308cher.example", "jo@XN--bcher-kva.example"])(
  "%s is stored in Punycode",
  (typed) => expect(parseEmailAddress(typed)).toBe("jo@xn--bcher-kva.example"),
);

test("ß is not ss, and a top-level domain can be international", () => {
  expect(parseEmailAddress("jo@straße.example")).toBe("jo@xn--strae-oqa.example");
  expect(parseEmailAddress("jo@пример.рф")).toBe("jo@xn--e1afmkfd.xn--p1ai");
});

test.each([
  "jo@\u212Aelvin.example",
  "jo@\u212Aüche.example",
  "jo@\uFF45xample.com",
  "jo@exam\u00ADple.com",
  "jo@example\u3002com",
  "jo@ü/x.example",
  "jo@ü%41.example",
  "\u212Aim@example.com",
  "jö@example.com",
  `jo@${"bücher.".repeat(30)}example`,
])("%s is refused", (typed) => expect(parseEmailAddress(typed)).toBeUndefined());

test("a list of domains is spelled as email addresses are", () => {
  expect(domains.parse("Bücher.example, Example.com")).toEqual(["xn--bcher-kva.example", "example.com"]);
  expect(domains.safeParse("\u212Aelvin.example").success).toBe(false);
});

test("either spelling signs in with the password", async () => {
  const { id } = await createPasswordUser({ email: "lee@xn--bcher-kva.example" });
  for (const typed of ["Lee@Bücher.example", "lee@xn--bcher-kva.example"]) {
    expect((await (await tryPassword(typed)).session())?.user.id, typed).toBe(id);
  }
});

test("a search finds either spelling", async () => {
  const { id } = await createPasswordUser({ email: "kim@xn--bcher-kva.example" });
  for (const text of ["kim@Bücher", "kim@bücher.example", "kim@xn--bch"]) {
    expect((await searchUsers(text)).users, text).toMatchObject([{ id }]);
  }
});

test("a provider's email address links to the user who has the other spelling", async () => {
  const { id } = await createPasswordUser({ email: "jo@xn--bcher-kva.example" });
  const acme = await useStandIn("acme", {}, { AUTO_LINK: "bücher.example" });
  const browser = await signedInBrowser(acme, { ...acme.person, email: "jo@bücher.example" });
  expect((await browser.session()).user.id).toBe(id);
});
