export * from "./expressions.ts";
export * from "./nodes.ts";
export * from "./patterns.ts";
export * from "./traits.ts";
export * from "./values.ts";
