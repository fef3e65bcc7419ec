const sizes = { small: "size-8 text-sm", medium: "size-10", large: "size-20 text-3xl" };

type Props = { name: string | null; image: string | null; size?: keyof typeof sizes };

/** Decoration beside a name, so screen readers skip it. */
export function Avatar({ name, image, size = "medium" }: Props) {
  const circle = `grid shrink-0 place-items-center rounded-full bg-accent font-semibold text-accent-foreground ${sizes[size]}`;
  if (image) {
    // biome-ignore lint/performance/noImgElement: next/image would make our server fetch a URL that a provider chose.
    return <img src={image} alt="" referrerPolicy="no-referrer" className={`${circle} object-cover`} />;
  }
  const [initial] = new Intl.Segmenter().segment(name?.trim() || "?");
  return (
    <span aria-hidden="true" className={circle}>
      {initial?.segment.toUpperCase()}
    </span>
  );
}
