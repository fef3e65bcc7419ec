import type { Json } from "@/lib/platform/config/types";
import { Anchor } from "./anchor";
import "./styles.css";

/** What is nested deeper is shown as JSON, since the column has no room for it. */
const MAX_DEPTH = 3;

/** A list as a list, an object as names with their values, and an https URL as a link. */
export function ClaimValue({ value }: { value: Json }) {
  return <div className="ly:min-w-28 ly:wrap-anywhere">{draw(value, 0)}</div>;
}

function draw(value: Json, depth: number) {
  if (typeof value === "string")
    return isSafeLink(value) ? (
      <Anchor href={value} rel="noreferrer nofollow">
        {value}
      </Anchor>
    ) : (
      value
    );
  const entries = value && typeof value === "object" && depth < MAX_DEPTH ? Object.entries(value) : [];
  if (entries.length === 0) return JSON.stringify(value);
  if (Array.isArray(value)) {
    return (
      <ul className="ly:list-disc ly:pl-4 ly:marker:text-muted-foreground">
        {entries.map(([index, item]) => (
          <li key={index}>{draw(item, depth + 1)}</li>
        ))}
      </ul>
    );
  }
  return (
    <dl className="ly:flex ly:flex-col ly:gap-1">
      {entries.map(([name, item]) => (
        <div key={name} className="ly:flex ly:flex-wrap ly:gap-x-2">
          <dt className="ly:text-muted-foreground">{name}</dt>
          <dd>{draw(item, depth + 1)}</dd>
        </div>
      ))}
    </dl>
  );
}

/** The text must show where it leads: plain ASCII, and no user name that passes for the host. */
function isSafeLink(text: string): boolean {
  return /^https:\/\/[\w.:-]+([/?#][!-~]*)?$/.test(text) && URL.canParse(text);
}
