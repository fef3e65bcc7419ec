export { default } from "@/app/(product)/page";
