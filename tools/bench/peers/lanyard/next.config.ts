import { withLanyard } from "lanyard/next";
import shared from "../next.config.js";

export default withLanyard({ ...shared, distDir: process.env.BENCH_FEATURES ? ".next/features" : ".next/plain" });
