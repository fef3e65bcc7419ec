import { withBasePath } from "@/lib/http/places";
import "./styles.css";

const sizes = { small: "ly:size-8 ly:text-sm", medium: "ly:size-10", large: "ly:size-20 ly:text-3xl" };

type Props = { name: string | null; image: string | null; size?: keyof typeof sizes };

/** Decoration beside a name, so screen readers skip it. */
export function Avatar({ name, image, size = "medium" }: Props) {
  const circle = `ly:grid ly:shrink-0 ly:place-items-center ly:rounded-full ly:bg-accent ly:font-semibold ly:text-accent-foreground ${sizes[size]}`;
  if (image) {
    return (
      // biome-ignore lint/performance/noImgElement: next/image would make our server fetch a URL that a provider chose.
      <img
        src={withBasePath(image)}
        alt=""
        fetchPriority="low"
        referrerPolicy="no-referrer"
        className={`${circle} ly:object-cover`}
      />
    );
  }
  const [initial] = new Intl.Segmenter().segment(name?.trim() || "?");
  return (
    <span aria-hidden="true" className={circle}>
      {initial?.segment.toUpperCase()}
    </span>
  );
}
