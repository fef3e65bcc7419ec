export { NotFoundPage as default, notFoundMetadata as generateMetadata } from "lanyard/ui";
