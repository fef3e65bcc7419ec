import { resolve } from "node:path";

export default { plugins: { "@tailwindcss/postcss": {}, [resolve("../../postcss-system-dark.cjs")]: {} } };
