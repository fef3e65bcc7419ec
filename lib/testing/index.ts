export { expect, test } from "./fixtures";
