// What frame.tsx holds in a project that lacks it.
import type { ComponentType } from "react";
import type { FrameProps } from "@/lib/ui/frame-props";

export default undefined as ComponentType<FrameProps> | undefined;
