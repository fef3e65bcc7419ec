import { CopyButton } from "./copy-button";
import "./styles.css";

/** A URL or a token that is to be entered somewhere else. */
export function Copyable({ text }: { text: string }) {
  return (
    <span className="ly:flex ly:items-baseline ly:gap-3">
      <code className="ly:min-w-0 ly:font-mono ly:text-foreground ly:wrap-anywhere ly:select-all">{text}</code>{" "}
      <span className="ly:shrink-0">
        <CopyButton text={text} small />
      </span>
    </span>
  );
}
