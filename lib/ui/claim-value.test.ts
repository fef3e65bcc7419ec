import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";
import { ClaimValue } from "./claim-value";

const drawn = (value) => renderToStaticMarkup(ClaimValue({ value })).replace(/ class="[^"]*"|<\/?div[^>]*>/g, "");

test("lists, objects and links are drawn as such, and the rest as text", () => {
  expect(drawn(["<b>", 7, null, []])).toBe("<ul><li>&lt;b&gt;</li><li>7</li><li>null</li><li>[]</li></ul>");
  expect(drawn({ site: "https://a.example/b" })).toBe(
    '<dl><dt>site</dt><dd><a href="https://a.example/b" rel="noreferrer nofollow">https://a.example/b</a></dd></dl>',
  );
});

test.each(["javascript:alert(1)", "http://a.example", "https://a.example@b.example", "https://a.example and more"])(
  "%s is no link",
  (text) => expect(drawn(text)).toBe(text),
);
