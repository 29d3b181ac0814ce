import { manualPage } from "../manuals/man.ts";
import { printCode } from "../output.ts";

export default function manCommand(): number {
  printCode(manualPage());
  return 0;
}
