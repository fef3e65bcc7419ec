import { useT } from "#texts";
import { describeScopes } from "./scopes";

export function ScopeList({ scopes }: { scopes: string[] }) {
  return (
    <ul className="ly:flex ly:list-disc ly:flex-col ly:gap-1 ly:pl-5">
      {describeScopes(scopes, useT()).map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}
