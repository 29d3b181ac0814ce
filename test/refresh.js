// Rewrites the goldens, the snapshots and the generated docs from what findc does now.
process.env.UPDATE_GOLDEN = "1";
await import("./run.js");
