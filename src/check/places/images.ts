import type { SystemName } from "../../../targets/dialects/index.ts";

/** Images that are built on Alpine, and do not say so in their names. */
const ON_ALPINE =
  /^(?:docker\.io\/)?(?:library\/)?(?:docker|bash|caddy|traefik|composer|registry|curlimages\/curl|hashicorp\/terraform)(?:[:@]|$)/;

/**
 * The system of a container image. Most are GNU's, so one that is not known is taken for that
 * unless `apk` is run in it. The `busybox` image has the options that Alpine's BusyBox has.
 */
export function systemOfImage(image: string, runsApk: boolean): SystemName {
  const name = image.toLowerCase();
  if (name.includes("freebsd")) return "freebsd";
  return runsApk || /alpine|busybox/.test(name) || ON_ALPINE.test(name) ? "alpine" : "gnu";
}

/** The system of a CI runner with these labels. Bash on Windows comes with GNU's tools. */
export function systemOfRunner(labels: string): SystemName | undefined {
  const name = labels.toLowerCase();
  if (/mac(?!h)|osx|darwin|xcode/.test(name)) return "macos";
  const bsd = (["freebsd", "openbsd", "netbsd"] as const).find((system) => name.includes(system));
  if (bsd || name.includes("alpine")) return bsd ?? "alpine";
  return /ubuntu|linux|debian|fedora|centos|rhel|windows/.test(name) ? "gnu" : undefined;
}
