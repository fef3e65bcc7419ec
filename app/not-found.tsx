export { default, generateMetadata } from "@/lib/pages/not-found";
