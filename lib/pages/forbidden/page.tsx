// Next.js draws a thrown `forbidden()` only with JavaScript on, so guards send a browser here instead.
export { ForbiddenPage as default, forbiddenMetadata as generateMetadata } from "@/lib/ui";
