import type { IconData } from "@/lib/providers/logos";
import "./styles.css";

/** Decoration beside a text. It takes any of Font Awesome's icons too. */
export function Icon({ icon, color = "currentColor", small }: { icon: IconData; color?: string; small?: boolean }) {
  const [width, height, , , path] = icon.icon;
  return (
    <svg
      aria-hidden="true"
      viewBox={`0 0 ${width} ${height}`}
      className={`ly:shrink-0 ${small ? "ly:size-4" : "ly:size-5"}`}
    >
      <path d={[path].flat().join(" ")} fill={color} />
    </svg>
  );
}
