/** Queries that between them use every part of the runtime. */
export const EVERYTHING = `
query tests($n = 1, $day = today, $who = "root", $bits = 644, $glob = "*", $text = "a", $unused = "x") {
  entries in ~/a, "$text/b" follow links one filesystem children first
  skip hidden or contains $text
  where (name $glob or "a*b*$text" or path "x/**/y/*.c" ignoring case or target "t*" or empty or broken)
    and (size > $n kB or depth = $n or inode = 3 or created within $n days or modified since $day)
    and (owner $who or group unknown or mode has any $bits or readable or leads to file)
    and (newer than "f" or same as "g" or name matches /(a+)+b/ or contains /abc+/i or succeeds "true")
}
query prints {
  entries sorted by name descending limit 3
  print "{stem} {ext} {parent} {mode} {permissions} {owner} {inode} {size:>5} {target} {changed} {accessed:%s.%N}"
  print0 to "out" list count print lines /a+/
  when "a" { when "b" { prune } } else when type file { when type link { stop } }
}
query changes($from, $to) { entries skip "keep" replace $from with $to replace /(a)b+/ with '\\1' delete recursively print "{size}" }
query class { files run "a {path}" confirm from parent delete run shell "b {paths}" in parallel }
query indexed { files from locate where "*.c" }
query jobs($to) { entries from git where exists "~/{name}" copy to "$to/" total size human rename /(a+)+b/ to "c" }
query moves { entries sorted except first 1 limit 2 print "{size:human}" move to "b/" }
`;
