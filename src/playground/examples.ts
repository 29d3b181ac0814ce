export interface Example {
  readonly title: string;
  readonly query: string;
}

/** The page opens with the first. */
export const EXAMPLES: readonly [Example, ...Example[]] = [
  {
    title: "Big, old logs",
    query: `# Large logs, untouched for a month.
files
skip ".git", "node_modules"
where modified more than 30 days ago
  and size > 10 MiB
  and "*.{log,gz}"
`,
  },
  {
    title: "Search inside files",
    query: `# Names are tested before any file is opened.
files
skip hidden, "node_modules"
where contains "TODO" and "src/**/*.{js,ts}"
`,
  },
  {
    title: "The ten biggest files",
    query: `files
skip ".git"
sorted by size descending
limit 10
print "{size:>10} {path}"
`,
  },
  {
    title: "Remove build caches",
    query: `# A directory that is removed is not entered.
directories
where "__pycache__" or ".pytest_cache"
delete recursively
`,
  },
  {
    title: "Replace in place",
    query: `# Files with no match are not touched.
files in src
where "*.{css,html}"
replace "colour" with "color"
`,
  },
  {
    title: "Keep the newest five",
    query: `files in backups
sorted by modified descending
except first 5
delete
`,
  },
  {
    title: "Sort photos by year",
    query: `# Nothing is overwritten.
files in camera
where "*.jpg" ignoring case
move to "photos/{modified:%Y}/"
`,
  },
  {
    title: "Plain English",
    query: `# Format turns this into the standard form.
files named "*.log" older than 30 days
`,
  },
  {
    title: "Run a command",
    query: `# A field stays inside its argument.
files
where "*.wav"
run "flac {path} -o {parent}/{stem}.flac"
`,
  },
  {
    title: "Dates and regexes",
    query: String.raw`files in backups
where name matches /^db-\d{8}\.(sql|dump)$/
  and modified before 2025-01-01
`,
  },
  {
    title: "A refusal",
    query: `# Not every find knows when a file was created.
# A target that cannot answer says so.
files
where created within 2 days
`,
  },
  {
    title: "A library of queries",
    query: `let vendored = ".git" or "node_modules"

# Deletes the logs that are past their time.
query old_logs($dir = "logs", $days = 30) {
  files in $dir
  where "*.log"
    and modified more than $days days ago
  delete
}

# Counts the source files of one kind.
query sources($ext) {
  files
  skip vendored
  where "*.$ext"
  count
}
`,
  },
];

/** What the box for find commands opens with. */
export const EXAMPLE_COMMAND = "find . -type f -name '*.c' -o -name '*.h'";
