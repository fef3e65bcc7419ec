import type { ReactNode } from "react";

/** What the default export of frame.tsx gets. */
export type FrameProps = {
  /** The page's heading, which the frame draws. */
  title: string;
  /** The links to the pages beside this one, ready to be drawn. */
  tabs?: ReactNode;
  /** On an organization's pages. */
  organization?: { id: string; slug: string; name: string };
  children: ReactNode;
};

/** `children` go into the owner's frame. Where there is none, `otherwise` goes below Lanyard's header. */
export type OwnersFrameProps = FrameProps & { otherwise: ReactNode };
