export { default } from "@/lib/pages/template";
