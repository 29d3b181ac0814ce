import { glob, globSync } from "tinyglobby";

const search = process.argv[2] === "sync" ? globSync : glob;
const paths = await search("**/*.h", { dot: true, followSymbolicLinks: false });
console.log(paths.join("\n"));
