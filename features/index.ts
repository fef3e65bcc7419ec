// Your features, on or off. `features` in lanyard.config.ts turns them on.
export const features = {
  example: { load: () => import("@/app/github-example") },
};
