import { useT } from "#texts";
import { describeScopes } from "./scopes";

export function ScopeList({ scopes }: { scopes: string[] }) {
  return (
    <ul className="flex list-disc flex-col gap-1 pl-5">
      {describeScopes(scopes, useT()).map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}
