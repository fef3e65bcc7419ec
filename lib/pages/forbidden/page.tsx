// Next.js draws a thrown `forbidden()` only with JavaScript on, so guards send a browser here instead.
export { default, generateMetadata } from "@/lib/pages/forbidden";
