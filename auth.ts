export * from "lanyard/auth";
