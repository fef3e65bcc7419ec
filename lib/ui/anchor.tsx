import type { ComponentProps } from "react";
import { withBasePath } from "@/lib/http/places";

/** A plain link, which loads its page anew. A path gets Next.js's `basePath`, as in `<Link>`. */
export function Anchor({ href, ...props }: ComponentProps<"a">) {
  return <a href={href && withBasePath(href)} {...props} />;
}
