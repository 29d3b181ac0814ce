/** Each heading of `findc help language`, with its queries. */
const EXAMPLES: Readonly<Record<string, readonly string[]>> = {
  "By name": [
    'files in src, lib where "*.{js,ts}"',
    'files where "docs/**/*.md" and not "readme*" ignoring case',
    String.raw`directories where name matches /^v\d+$/`,
  ],
  "By size, time and other facts": [
    "files where size > 10 MB and modified more than 30 days ago",
    "files where modified within 2 hours or modified before 2020-01-01",
    'files where executable and owner "root"',
    "entries where depth <= 2 and (empty or broken)",
  ],
  "By what is inside": ['files where contains "TODO"', "files print lines /TODO|FIXME/"],
  "Leave things out": ['files skip hidden, "node_modules"', "files from git"],
  "Sort, count and print": [
    'files sorted by size descending limit 5 print "{size:human} {path}"',
    'files where "*.log" count',
    'files where "*.log" total size human',
  ],
  "Change files (try `findc run --dry-run` first)": [
    'files where "*.tmp" delete',
    'directories where "node_modules" delete recursively',
    "files in backups sorted by modified descending except first 5 delete",
    'files where "*.jpg" move to "photos/{modified:%Y}/"',
    String.raw`files rename /\.jpeg$/ to ".jpg"`,
    'files from git replace "colour" with "color"',
    'files where "*.log" run "gzip {path}"',
  ],
  "Plain English often works too": [
    "empty folders",
    "count files larger than 10MB",
    'files named "*.log" older than 30 days',
  ],
};

export function languageHelp(): string {
  const sections = Object.entries(EXAMPLES).map(
    ([title, queries]) => `${title}:\n${queries.map((query) => `  ${query}\n`).join("")}\n`,
  );
  return `A query names a kind (files, directories, links or entries), then says where
and which, then what to do. With nothing to do, it prints each path.

  findc run 'QUERY'    runs it
  findc 'QUERY'        prints it as a find command

${sections.join("")}Fields: {path} {name} {stem} {ext} {parent} {size} {mode} {owner} {modified}

\`findc man\` lists every word, and docs/language.md explains them.
`;
}
