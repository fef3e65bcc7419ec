// "#path-prefix" inside Next.js, where client components need it too and must not import the configuration.
export const pathPrefix = () => process.env.LANYARD_PATH_PREFIX ?? "";
