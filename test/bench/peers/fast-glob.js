import glob from "fast-glob";

const search = process.argv[2] === "sync" ? glob.sync : glob;
const options = { dot: true, followSymbolicLinks: false, suppressErrors: true, unique: false };
console.log((await search("**/*.h", options)).join("\n"));
