# Exits 0 if a commit surely touches nothing that Whip reads or writes, and 1 if it may.
# Input: what `git diff-index --raw` says of the commit; then the configs, manifests and symbolic
# links in the index, each after a line "whip-blob"; then "whip-end".

function mayTouch() { doubt = 1; exit 1 }

# A path as it is compared: absolute, and blind to letter case and to the form of accents.
function absolute(folder, path,    count, parts, i) {
  if (path ~ /^(\/|[A-Za-z]:)/) folder = ""
  path = tolower(path)
  gsub(/[^\/.]*[^ -~][^\/.]*/, "%", path)
  count = split(path, parts, "/")
  for (i = 1; i <= count; i++)
    if (parts[i] == "..") folder = parent(folder)
    else if (parts[i] != "." && parts[i] != "") folder = folder "/" parts[i]
  return folder
}
function parent(path) { sub(/\/[^\/]*$/, "", path); return path }
function literal(text) { gsub(/[][\\.*+?^$(){}|\/]/, "\\\\&", text); return text }
function shellWord(text) { gsub(/\047/, "\047\"\047\"\047", text); return "\047" text "\047" }
function addFile(path) { for (; path != "" && !(path in files); path = parent(path)) files[path] }
function addFolder(path) { addFile(path); patterns["^" literal(path) "/"] }

# A glob becomes a wider pattern: "flow-*.sm" is taken as "*.sm", and "{a,b}" as anything.
function addGlob(folder, glob,    base, count, parts, i, pattern, ending) {
  if (glob ~ /^!/) return
  if (glob ~ /^(\/|[A-Za-z]:)/) mayTouch()
  if (!match(glob, /[^\/]*[*?[{(]/)) { addFile(absolute(folder, glob)); return }
  count = split(substr(glob, RSTART), parts, "/")
  base = absolute(folder, substr(glob, 1, RSTART - 1))
  addFile(base)
  pattern = "^" literal(base)
  for (i = 1; i <= count; i++) {
    if (parts[i] ~ /[[{(|"]|^\.*$/ || (parts[i] ~ /\*\*/ && (i == count || parts[i] != "**"))) {
      globs[pattern "/"]
      return
    }
    ending = parts[i]
    if (ending == "**") pattern = pattern "(/[^/.][^/]*)*"
    else if (sub(/^.*[*?][^.]*/, "", ending))
      pattern = pattern "/[^/]*" literal(substr(absolute("", "x" ending), 3))
    else pattern = pattern literal(absolute("", ending))
  }
  globs[pattern "$"]
}

# One value of a config. `section` is its top-level key, and `key` the nearest one.
function takeValue(value) {
  if (lastToken == "value") mayTouch()
  if (section == "name") project = value
  else if (section == "sources") { addGlob(root, value); hasSources = 1 }
  else if (section == "checkouts" && key != "repo") places[checkout] = absolute(root, value)
  else if (section != "outputs") return
  else if (key == "checkout") outputCheckouts[output] = value
  else if (key == "dir") outputFolders[output] = value
  else if (key == "format" && value !~ /^(WHIP_FORMATS)$/) addFolder(absolute(root, value))
}

function takeKey(name, column) {
  key = name
  if (column == 0) { section = name; checkout = ""; listColumn = -1 }
  else if (section == "" || name == "<<") mayTouch()
  else if (section != "checkouts") return
  else if (name != "path" && name != "repo") { checkout = name; checkoutLevel = depth " " column }
  else if (checkout == "" || checkoutLevel == depth " " column) mayTouch()
}

# This reads the YAML that configs are usually written in. Anchors, escapes and the like mean doubt.
function readConfigLine(line,    rest, column, sign, word) {
  # Whip passes over no-break spaces, byte-order marks and a Ctrl-Z, which would count as letters here.
  if (line ~ /\302\240|\342\200\257|\357\273\277|\032/) mayTouch()
  if (line ~ /^(---|\.\.\.)[ \t]*(#|$)/) return
  for (rest = line; sub(/^[ \t]*/, "", rest) && rest != "" && rest !~ /^#/; ) {
    column = length(line) - length(rest)
    sign = substr(rest, 1, 1)
    if (rest ~ /^([][{},]|-([ \t]|$))/) {
      depth += (sign ~ /[[{]/) - (sign ~ /[]}]/)
      if (sign == "-" && listColumn < 0) listColumn = column
      if (sign == "{" || (sign == "-" && column == listColumn)) output++
      rest = substr(rest, 2)
      lastToken = "sign"
      continue
    }
    if (match(rest, /^"[^"]*"/) || match(rest, /^\047[^\047]*\047/)) word = substr(rest, 2, RLENGTH - 2)
    else if (sign ~ /["\047&*!|>?%@`:]/) mayTouch()
    else {
      match(rest, depth > 0 ? "[ \t]*([][{},]|:([][{}, \t]|$)|[ \t]#|$)" : "[ \t]*(:([ \t]|$)|[ \t]#|$)")
      word = substr(rest, 1, RLENGTH = RSTART - 1)
    }
    if (word ~ /\\/) mayTouch()
    rest = substr(rest, RLENGTH + 1)
    if (sub(/^[ \t]*:/, "", rest)) { takeKey(word, depth > 0 ? -1 : column); lastToken = "key" }
    else { takeValue(word); lastToken = "value" }
  }
}

# Until the manifest of a checkout is committed, any file in the folder of an output may be generated.
function addUnlistedOutputs(    linksFile, line, parts, name, each, folder) {
  linksFile = configPath
  sub(/[^\/]*$/, ".whip/links.json", linksFile)
  while ((getline line < linksFile) > 0) {
    split(line, parts, "\"")
    if (parts[2] == "path" && parts[4] != "") places[name] = absolute(root, parts[4])
    else name = parts[2]
  }
  close(linksFile)
  places[""] = root
  for (each in outputFolders) {
    name = outputCheckouts[each]
    folder = outputFolders[each]
    if (!(name in places) || (absolute(places[name], project ".whip.lock") in manifests)) continue
    if (absolute("", folder) == "" && folder !~ /\.\./) continue
    sub(/[^\/]*[{].*/, "", folder)
    addFolder(absolute(places[name], folder))
  }
}

function readConfig(path, text,    count, lines, i) {
  # A hidden folder may hold something else of this name, such as a pipeline.
  if (path ~ /(^|\/)\./ && text !~ /^\n[^ -~\n]|[\r\n][^#\r\n]*(sources|outputs)["\047]?[ \t]*:/) return
  configPath = path
  root = parent(absolute(top, path))
  addFile(absolute(top, path))
  section = project = lastToken = ""
  hasSources = depth = 0
  split("", places); split("", outputCheckouts); split("", outputFolders)
  count = split(text, lines, /[\r\n]/)
  for (i = 1; i <= count; i++) readConfigLine(lines[i])
  if (!hasSources || depth > 0) mayTouch()
  globs["\\.sm$"]
  addUnlistedOutputs()
}

function readManifestLine(folder, line,    parts) {
  split(line, parts, "\"")
  if (line ~ /^-/ && parts[2] == "path" && parts[4] !~ /\\/) addFile(absolute(folder, parts[4]))
  else if (line ~ /^config: *"[^\\]*$/) wantedConfigs[parts[2]]
  else if (line !~ /^(#|(revision|repo|checkout|files):|version: *1[ \t]*$|[ \t]*$)/) mayTouch()
}

# A manifest or a config that git lacks, perhaps as it ignores *.lock, may lie in a folder above a changed file.
function readUntracked(    each, command, path, full, line, found) {
  for (each in changedFolders) command = command " " shellWord("./" each) "*.whip.lock " shellWord("./" each "whip.yml")
  if (length(command) > 30000) mayTouch()
  command = "for file in" command "; do [ ! -f \"$file\" ] || printf \"%s\\n\" \"${file#./}\"; done"
  while ((command | getline path) > 0) {
    full = absolute(top, path)
    if (full in manifests || full in otherFiles) continue
    found = 1
    while ((getline line < ("./" path)) > 0) {
      sub(/\r$/, "", line)
      if (path ~ /\.lock$/) readManifestLine(parent(full), line)
      else configTexts[path] = configTexts[path] "\n" line
    }
  }
  if (close(command) != 0) mayTouch()
  return found
}

# A merge that keeps this side's manifest may still bring files that only the other side's lists.
function readMerged(commit,    each, command, line) {
  for (each in manifests) {
    command = "git cat-file blob " shellWord(commit ":" manifests[each]) " 2>/dev/null"
    while ((command | getline line) > 0) if (line ~ /^-/) readManifestLine(parent(each), line)
    close(command)
  }
}

# A changed file is also known by each path that leads to it through links.
function addAliases(path, followed,    folder, count, names, i) {
  for (folder = path; folder != ""; folder = parent(folder)) {
    count = folder in linksTo ? split(linksTo[folder], names, "\n") : 0
    for (i = 2; i <= count; i++) {
      if (index(followed, "\n" names[i] "\n")) continue
      if (++aliasCount > 10000) mayTouch()
      changed[++changeCount] = names[i] substr(path, length(folder) + 1)
      addAliases(changed[changeCount], followed names[i] "\n")
    }
  }
}

function isWhips(path,    each) {
  if (path in files || path ~ /\.whip\.lock$/) return 1
  for (each in patterns) if (path ~ each) return 1
  if (path ~ /\.(sm|ya?ml)$/) for (each in globs) if (path ~ each) return 1
  return path ~ /\/whip\.yml$/ && !(path in otherFiles)
}

function judgeChanges(    path, command, line, each, i) {
  for (path in wantedConfigs) {
    if (path in links) mayTouch()
    addFile(absolute(top, path))
    if (path ~ /(^|\/)whip\.yml$/ || path in configTexts) continue
    command = "git cat-file blob " shellWord(":0:" path) " 2>/dev/null"
    while ((command | getline line) > 0) configTexts[path] = configTexts[path] "\n" line
    close(command)
  }
  for (path in configTexts) readConfig(path, configTexts[path])
  # What lies behind a link or in a submodule cannot be seen from here.
  if (changesLinkOrPin) for (each in files) mayTouch()
  for (i = 1; i <= changeCount; i++) if (isWhips(changed[i])) mayTouch()
}

BEGIN { top = absolute("", ENVIRON["WHIP_TOP"]) }
{ sub(/\r$/, ""); sub(/^\357\273\277/, "") }
/^whip-end$/ { isComplete = 1; next }
/^[0-9a-f]+ missing$/ { mayTouch() }
/^whip-blob [0-7]+ [0-9a-f]+ [0-3]\t/ {
  blobPath = substr($0, index($0, "\t") + 1)
  blob = absolute(top, blobPath)
  blobFolder = parent(blob)
  kind = blobPath ~ /\.whip\.lock$/ ? "manifest" : blobPath ~ /(^|\/)whip\.yml$/ ? "config" : "other"
  if (blobPath ~ /^"/ || $4 != 0 || ($2 == 120000 && kind != "other")) mayTouch()
  if ($2 == 120000) { kind = "link"; links[blobPath] }
  if (kind == "manifest") { manifests[blob] = blobPath; addFile(blob) }
  if (kind == "config") otherFiles[blob]
  next
}
kind == "link" { target = absolute(blobFolder, $0); linksTo[target] = linksTo[target] "\n" blob; kind = "other" }
kind == "manifest" { readManifestLine(blobFolder, $0) }
kind == "config" { configTexts[blobPath] = configTexts[blobPath] "\n" $0 }
kind == "" && /^:/ {
  if (/\t"/) mayTouch()
  if (/^:(...... )?1[26]0000/) changesLinkOrPin = 1
  above = substr($0, index($0, "\t") + 1)
  changed[++changeCount] = absolute(top, above)
  while (above != "" && sub(/[^\/]*\/?$/, "", above)) changedFolders[above]
}

END {
  if (doubt || !isComplete) exit 1
  if (ENVIRON["WHIP_MERGED"] != "") readMerged(ENVIRON["WHIP_MERGED"])
  split(ENVIRON["WHIP_CONFIGS"] "\n" ENVIRON["WHIP_NOTED"], noted, "\n")
  for (each in noted) if (noted[each] != "") wantedConfigs[noted[each]]
  for (i = changeCount; i > 0; i--) addAliases(changed[i], "\n")
  judgeChanges()
  if (changeCount > 0 && readUntracked()) judgeChanges()
}
