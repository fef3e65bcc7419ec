import { html } from "./html";

export const colours = ["teal", "indigo", "rose", "amber", "slate"] as const;

const fills: Record<string, string> = {
  teal: "#0f766e",
  indigo: "#4f46e5",
  rose: "#be123c",
  amber: "#b45309",
  slate: "#475569",
} satisfies Record<(typeof colours)[number], string>;

/** The path spells out the picture, so an edit gives a new URL, as it does at real providers. Blank for none. */
export function picturePath({ name, picture }: { name: string; picture: string }) {
  if (picture === "none") return "";
  const initials = name
    .match(/(?<!\S)\p{L}/gu)
    ?.slice(0, 2)
    .join("");
  return `/picture.svg?${new URLSearchParams({ colour: picture, initials: initials?.toUpperCase() ?? "" })}`;
}

export function drawPicture(query: URLSearchParams) {
  return html`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 96 96" width="96" height="96">
  <rect width="96" height="96" fill="${fills[query.get("colour") ?? ""] ?? fills.slate}"/>
  <text x="48" y="48" dy=".35em" text-anchor="middle" fill="#fff" font-family="system-ui, sans-serif"
    font-size="38" font-weight="600">${query.get("initials") ?? ""}</text>
</svg>`.text;
}
