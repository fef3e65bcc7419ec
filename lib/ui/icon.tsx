import type { IconDefinition } from "@fortawesome/free-solid-svg-icons";

/** One of Font Awesome's icons, as decoration beside a text. */
export function Icon({
  icon,
  color = "currentColor",
  small,
}: {
  icon: IconDefinition;
  color?: string;
  small?: boolean;
}) {
  const [width, height, , , path] = icon.icon;
  return (
    <svg aria-hidden="true" viewBox={`0 0 ${width} ${height}`} className={`shrink-0 ${small ? "size-4" : "size-5"}`}>
      <path d={[path].flat().join(" ")} fill={color} />
    </svg>
  );
}
