import config from "../../vitest.config";

export default { ...config, test: { ...config.test, include: ["tools/real-programs/*.test.ts"] } };
