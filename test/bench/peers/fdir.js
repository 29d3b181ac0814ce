import { fdir } from "fdir";

const crawler = new fdir({ excludeSymlinks: true })
  .withBasePath()
  .filter((path) => path.endsWith(".h"))
  .crawl(".");
const paths = process.argv[2] === "sync" ? crawler.sync() : await crawler.withPromise();
console.log(paths.join("\n"));
