# Adds up Verilator's coverage files. A point is a source line's block or branch, or a bit of a
# module's signal; it counts once, and is covered if any instance on any machine reached it.
# The first file lists waivers: a pattern for "FILE KIND DETAIL", a tab, and the reason.
function field(name,    rest) {
  rest = substr($0, index($0, "\001" name "\002") + length(name) + 2)
  sub(/[\001'].*/, "", rest)
  return rest
}

FNR == NR {
  if ($0 !~ /^#/ && split($0, parts, "\t") == 2) waivers[parts[1]] = 0
  next
}

/^C / {
  key = $0
  sub(/ [0-9]+$/, "", key)
  if (!(key in names)) {
    file = field("f")
    sub(/.*\//, "", file)
    is_toggle = field("page") ~ /^v_toggle/
    names[key] = file (is_toggle ? " toggle " field("o") : " line " field("l") ":" field("n") " " field("o"))
    # Variables that only carry a lint waiver are not logic.
    if (names[key] ~ / toggle .*unused_/) names[key] = ""
  }
  # A bit that toggled twice has gone both ways.
  if (names[key] != "") hit[names[key]] += $NF >= (names[key] ~ / toggle / ? 2 : 1)
}

END {
  printf "" > uncovered
  for (name in hit) {
    kind = name ~ / toggle / ? "toggles" : "lines"
    total[kind]++
    if (hit[name]) {
      covered[kind]++
      continue
    }
    is_waived = 0
    for (pattern in waivers) if (name ~ pattern) is_waived = ++waivers[pattern]
    waived[kind] += is_waived > 0
    print name "\t" (is_waived ? "waived" : "MISSED") | ("sort -V > \"" uncovered "\"")
  }
  goal["lines"] = 100
  goal["toggles"] = 98
  for (kind in goal) {
    if (!total[kind]) exit 1
    score = 100 * covered[kind] / (total[kind] - waived[kind])
    printf "%s: %d of %d (%.2f%%); %.2f%% without the %d waived\n", kind, covered[kind], total[kind],
           100 * covered[kind] / total[kind], score, waived[kind]
    if (score < goal[kind]) failed = 1
  }
  for (pattern in waivers) {
    if (waivers[pattern]) continue
    print "a waiver is no longer needed: " pattern
    failed = 1
  }
  exit failed
}
