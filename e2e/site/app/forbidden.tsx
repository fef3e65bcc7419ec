export { default, generateMetadata } from "@/lib/pages/forbidden";
