// What a file's path, and the words of a script, show of where it runs.
import { addedByApk, replacedByGnu, usesApk } from "./packages.ts";
import { GNU_PACKAGES, type Place, placeOf } from "./place.ts";

const LINUX_FILES: readonly (readonly [RegExp, string])[] = [
  [
    /(?:^|\/)(?:debian|DEBIAN|deb)\/|(?:^|[/.])(?:pre|post)(?:inst|rm)(?:\.in|\.sh)?$/,
    "it is part of a Debian package",
  ],
  [/(?:^|\/)(?:rpm|rpmbuild|SPECS)\/|\.spec(?:\.in)?$/, "it is part of an RPM package"],
  [
    /(?:^|\/)(?:PKGBUILD$|archlinux\/|(?:arch|aur)\/[^/]*\.install$)/,
    "it is part of an Arch package",
  ],
  [/(?:^|\/)(?:snap|flatpak|appimage)\//i, "it is part of a Linux package"],
  [/\.(?:ebuild|eclass)$/, "it builds a Gentoo package"],
  [
    /(?:^|\/)(?:cron\.(?:d|hourly|daily|weekly|monthly)|init\.d|systemd)\//,
    "only Linux has this folder",
  ],
  [/(?:^|\/)usr\/(?:s?bin|lib|share)\//, "it is installed where only Linux lets it be"],
  [/(?:^|\/)\.devcontainer\/|docker-entrypoint[^/]*$/, "it runs in a container"],
];

/** `file` is the path from the project's root, with slashes. */
export function placeOfFile(file: string, text: string): Place | undefined {
  if (/(?:^|\/)APKBUILD$/.test(file)) {
    const needs = [...text.matchAll(/^\w*depends\w*=("[^"]*"|\S*)/gm)].join(" ").split(/[\s",]+/);
    const installed = new Set(GNU_PACKAGES.filter((name) => needs.includes(name)));
    return [{ system: "alpine", reason: "it builds an Alpine package", installed }];
  }
  const reason = LINUX_FILES.find(([pattern]) => pattern.test(file))?.[1];
  return reason === undefined ? undefined : placeOf(["gnu"], reason);
}

const anyOf = (...lists: string[]) => `(?:${lists.join(" ").replaceAll(" ", "|")})`;
const pathsLike = (...lists: string[]) =>
  new RegExp(String.raw`(?<=^|[\s"'=<>(]|:-)/${anyOf(...lists)}(?![\w.-])`, "m");
const commandsLike = (...lists: string[]) =>
  new RegExp(
    String.raw`(?<=(?:^|[;&|(]|\b(?:sudo|then|do|if))[ \t@]{0,40})${anyOf(...lists)}(?= )`,
    "m",
  );

const LINUX_PATHS = pathsLike(
  "proc sys boot run snap var/log/journal dev/shm dev/disk/by-\\w+ dev/mapper lib/modules lib/firmware lib/systemd",
  "usr/lib/(?:modules|systemd|\\w+-linux-gnu) var/lib/[\\w-]+ var/cache/(?:apt|dnf|yum|pacman)",
  "etc/(?:apt|systemd|sysconfig|udev|default|init\\.d|cron\\.d|yum\\.repos\\.d|modprobe\\.d)",
);
const LINUX_COMMANDS = commandsLike(
  "apt apt-get dpkg(?:-\\w+)? dnf yum zypper pacman rpm systemctl journalctl",
  "modprobe udevadm losetup useradd usermod update-alternatives ldconfig",
);
const MAC_PATHS = pathsLike("Applications Library System/Library Volumes");
const MAC_COMMANDS = commandsLike(
  "osascript launchctl xcodebuild xcrun codesign hdiutil diskutil plutil sw_vers install_name_tool",
);
const NAMES_MAC = /darwin|mac ?os|\bos ?x\b|\bbrew\b/i;
const NAMES_BSD = /(?:free|open|net|\*)bsd\b/i;
const NAMES_LINUX = /linux|ubuntu|debian/i;

const withoutComments = (script: string) => script.replace(/^[ \t]*#.*/gm, "");

export const namesMac = (script: string): boolean => NAMES_MAC.test(withoutComments(script));

/** The system that a start path exists on, if only one has it. */
export function placeOfPath(path: string): Place | undefined {
  const linux = LINUX_PATHS.exec(path);
  if (linux?.index === 0) return placeOf(["gnu"], `only Linux has ${linux[0]}`);
  const mac = MAC_PATHS.exec(path.replace(/^(?:~|\$HOME)(?=\/Library)/, ""));
  return mac?.index === 0 ? placeOf(["macos"], `only macOS has ${mac[0]}`) : undefined;
}

/** The system that a heading or a sentence is about, if it names only one. */
export function placeOfProse(text: string): Place | undefined {
  const [linux, mac] = [NAMES_LINUX.exec(text)?.[0], NAMES_MAC.exec(text)?.[0]];
  if (!linux === !mac) return undefined;
  return placeOf([linux ? "gnu" : "macos"], `the text above it speaks of ${linux ?? mac}`);
}

/** The system of a script that uses what only one has, and has no word of the other. */
export function placeOfScript(script: string): Place | undefined {
  const code = withoutComments(script);
  const linux = (LINUX_COMMANDS.exec(code) ?? LINUX_PATHS.exec(code))?.[0];
  const mac = (MAC_COMMANDS.exec(code) ?? MAC_PATHS.exec(code))?.[0];
  if (mac || NAMES_MAC.test(code) || NAMES_BSD.test(code)) {
    if (!mac || linux || NAMES_LINUX.test(code)) return undefined;
    return [{ system: "macos", reason: `the script uses ${mac}`, installed: replacedByGnu(code) }];
  }
  if (usesApk(code) && !LINUX_COMMANDS.test(code)) {
    return [{ system: "alpine", reason: "the script runs apk", installed: addedByApk(code) }];
  }
  return linux ? placeOf(["gnu"], `the script uses ${linux}`) : undefined;
}
