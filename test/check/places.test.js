// Which commands each kind of file holds, and where they are. In these texts, » stands before each finding.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check, fix } from "../../src/check/index.ts";

function expectPlaces(file, marked, options = { target: "gnu" }) {
  const places = marked.split("\n").flatMap((line, index) => {
    const columns = [...line].flatMap((character, at) => (character === "»" ? [at] : []));
    return columns.map((at, earlier) => `${index + 1}:${at + 1 - earlier}`);
  });
  const text = marked.replaceAll("»", "");
  for (const variant of [text, `\uFEFF${text}`, text.replaceAll("\n", "\r\n")]) {
    const findings = check(variant, { ...options, file });
    assert.equal(
      findings.map(({ line, column }) => `${line}:${column}`),
      places,
      JSON.stringify(variant),
    );
  }
}

test("shell scripts", () => {
  expectPlaces(
    "a.sh",
    `echo 😀é;\tfind . -name »*.c
f() { x=$(sudo find . \\
    -name »*.h); }
bash -ec 'cd x; find . -name »*.c'
sh -c "echo \\"$x\\"; find . -name »*.c"
sh <<END
  echo \\$x; find . -name »*.c
END
cat <<END
  find . -name *.c
END
echo sh -c 'find . -name *.c'
`,
  );
});

test("a file's kind comes from its #! line or its name", () => {
  const command = "find . -name *.c\n";
  const isChecked = (file, start = "") => check(start + command, { file }).length > 0;
  for (const file of [undefined, "a.bash", "dir.d/run", ".bashrc", "APKBUILD"]) {
    assert.ok(isChecked(file), file);
  }
  assert.ok(isChecked("a.cgi", "#!/usr/bin/env -S bash -e\n"));
  assert.ok(isChecked("rules", "#!/usr/bin/make -f\nall:\n\t"));
  assert.not.ok(isChecked("a.sh", "#!/usr/bin/python3\n"));
  assert.not.ok(isChecked("README.md"));
  assert.not.ok(isChecked("Dockerfile.md", "RUN "));
});

test("makefiles", () => {
  expectPlaces(
    "src/rules.mk",
    `# find . -name *.c
A := $(sort $(shell find $(DIRS) \\
       -name »*.c)) # $(shell find . -name *.c)
B != find . -name »*.c
C = find . -name »*.c
ifdef X
\tD := \${shell find . -name »*.c}
endif
define canned
\t@find . -name »*.c
endef
all: $(shell find . -name »*.c) ; find . -name »*.c
\t@-find . -name '*.$(EXT)' -name »$$a*

ifdef Y
\t$(Q)find . $(EXCLUDES) \\
\t  -name »*.c
endif
\t# find . -name *.c
\techo $(shell find . -name »*.c) '$$(shell find . -name *.c)'
other: X = a; find . -name *.c
`,
  );
  expectPlaces("Makefile", ".RECIPEPREFIX = >\nall:\n>find . -name »*.c\n");
  expectPlaces("GNUmakefile", ".ONESHELL:\nall:\n\tif x; then\n\t  find . -name »*.c\n\tfi\n");
  expectPlaces("Makefile", "SHELL := python3\nall:\n\tfind . -name *.c\n");
});

test("package.json", () => {
  expectPlaces(
    "package.json",
    `{
  "description": "find . -name *.c", "config": { "scripts": { "a": "find . -name *.c" } },
  "scripts": {
    "//": "find . -name *.c",
    "find . -name *.c": "echo \\"\\u00e9😀\\\\\\\\\\"\\nfind .\\/ -name »*.c", "b": "find . -name »*.c"
  },
  "after": { "a": "find . -name *.c" }
}
`,
  );
});

test("Dockerfiles", () => {
  expectPlaces(
    "docker/Containerfile.dev",
    `FROM alpine
LABEL a="find . -name *.c"
run --mount=type=cache,target=/x true && \\
  # find . -name *.c

  find . \\  
  -name »*.c
ONBUILD RUN find . -name »*.c
RUN ["find", ".", "-name", "*.c", »"-nmae"]
CMD ["/bin/sh", "-c", "find . -name »*.c"]
RUN <<-EOT
\tfind . -name »*.c
\tEOT
RUN bash <<'EOT'
find . -name »*.c
EOT
RUN <<EOT
#!/usr/bin/env python3
find . -name *.c
EOT
COPY <<EOT /notes
RUN find . -name *.c
EOT
RUN echo "a <<EOT" && find . -name »*.c
SHELL ["powershell", "-c"]
RUN find . -name *.c
FROM debian
RUN find . -name »*.c
`,
  );
  expectPlaces("a.dockerfile", "# escape=`\nFROM a\nRUN find . `\n  -name »*.c\n");
});

test("YAML", () => {
  expectPlaces(
    ".github/workflows/ci.yaml",
    `env: { run: find . -name *.c }
jobs:
  a:
    steps:
      - name: find . -name *.c
        run: find \${{ inputs.dir || '}}' }} -name »*.c
      - run: 'echo ''😀''; find .
          -name »*.c'
      - run: "echo \\"\\u00e9\\"\\nfind . -name »*.c"
      - run: |
          if true; then
            find . -name »*.c
          fi
      - run: >
          find .
          -name »*.c
      - { shell: "bash -e {0}", run: find . -name »*.c }
      - { shell: pwsh, run: find . -name *.c }
  b:
    defaults: { run: { shell: python } }
    steps: [run: find . -name *.c]
  c:
    runs-on: windows-latest
    steps: [run: find . -name *.c, { shell: bash, run: find . -name »*.c }]
---
steps:
  - run:
      command: find << parameters.dir >> -name »*.c
`,
  );
  expectPlaces(".gitlab-ci.yml", "a:\n  script:\n    - find . -name »*.c\n");
  expectPlaces("a.yml", "script: find . -name *.c\nrun: true\n");
});

test("zsh, bats, aliases and scripts that a script hands on or writes", () => {
  expectPlaces(
    "a.zsh",
    "v=$line[(s: :w)2]\nfind . -name »*.c\nx=(${${(f)$(find . -name »*.c)}:t})\n",
  );
  expectPlaces("_tool", "#compdef tool\nfor a b in 1 2; do find . -name »*.c; done\n");
  expectPlaces("t.bats", '@test "find . -name *.c" {\n  run find . -name »*.c\n}\n');
  expectPlaces(
    "a.sh",
    `alias c='find . -name »*.c' f=find p='find . -name x -prune -o -type f'
ls | xargs -I{} find {} -name »*.c
chroot /mnt timeout 9 find . -name »*.c
ssh host 'find a -name »*.c'
docker run image 'find / -exec rm {} ;'
cat > run.sh <<'END'
find . -name »*.c
END
tee hook <<'END'
#!/bin/sh
find . -name »*.c
END
`,
  );
});

test("a find that a variable names is checked for traps, since it may be any system's", () => {
  expectPlaces("a.sh", '${FINDBINARY} . -name »*.c\nsudo "${GNU_FIND:-find}" . -printf %s\n', {});
  expectPlaces("Makefile", "a:\n\t$(Q)$(FIND) . -name »*.c\n\t$(FINDER) . -name *.c\n");
  const { text } = fix("a:\n\t$(FIND) . -name *.c\n", { file: "Makefile", unsafe: true });
  assert.is(text, "a:\n\t$(FIND) . -name '*.c'\n");
});

test("zsh's short if", () => {
  const branches = "{ find . »-printf a } elif (( b )) {\n find . »-printf a\n} else { : }";
  const guarded = "if [[ $OSTYPE == linux* ]] { find . -printf a }";
  expectPlaces("a.zsh", `if [[ -n $a ]] ${branches}\n${guarded}\n`, {});
});

test("crontabs, justfiles, Taskfiles and RPM specs", () => {
  expectPlaces("crontab", "MAILTO=a\n@daily find /a -name »*.c\n0 1 * * * find /a -printf '»%p'\n");
  expectPlaces("cron.d/tidy", "15 * * * * svc find /a -name »*.c\n");
  expectPlaces(
    "justfile",
    "a dir:\n    @find {{dir}} -name »*.c\nb:\n    #!/usr/bin/env python3\n    find . -name *.c\n",
  );
  expectPlaces("Taskfile.yml", "tasks:\n  a:\n    cmds:\n      - find {{.DIR}} -name »*.c\n");
  expectPlaces("Taskfile.yml", "tasks:\n  a: find . -name »*.c\n  b:\n    - find . -name »*.c\n");
  expectPlaces("crontab.txt", "@daily find /a -name »*.c\n");
  expectPlaces(
    "a.spec",
    "%description\nfind . -name *.c\n%install\nfind %{buildroot} -name »*.la -delete\n%files\n",
  );
});

test("Markdown, and the YAML of other tools", () => {
  expectPlaces(
    "README.md",
    "`find . -name *.c`\n\n- ```sh\n  find <dir> -name »*.c\n  ```\n\n```console\n$ find . -name »*.c\nfind . -name *.c\n```\n\n```js\nfind . -name *.c\n```\n",
  );
  expectPlaces("a.md", "Run\n\n    $ find . -name »*.c\n\nor\n    find . -name *.c\n");
  expectPlaces(
    "play.yml",
    "- shell: find {{ dir }} -name »*.c\n- command: find . -name *.c\n- command: [sh, -c, find . -name »*.c]\n- description: |\n    find . -name *.c\n",
  );
});

test("the tools that find runs or feeds are checked, and the others on request", () => {
  const script = `find a -type f | sort | head »-n -2
find a -type f -exec cp »--parents {} b \\;
find a -type f | while read -r f; do stat »-c %s "$f"; done
touch -d »yesterday ref; find a -newer ref
`;
  expectPlaces("a.sh", `${script}sed -i s/a/b/ f\n`, {});
  expectPlaces("a.sh", `${script}sed »-i s/a/b/ f\n`, { allCommands: true });
});

test("comments silence a command, a step or a file", () => {
  expectPlaces(
    "a.sh",
    `# findc-ignore
find . -name *.c
find . -name »*.c
find . \\
  -name *.c # findc-ignore never-matches, unquoted-pattern -- on purpose
# findc-ignore never-matches
find . -name »*.c
# findc-ignore

find . -name »*.c
`,
  );
  expectPlaces("a.sh", "find . -name *.c -o »-name a/b\n# findc-ignore-file unquoted-pattern\n");
  expectPlaces("Makefile", "a:\n\t@# findc-ignore\n\tfind . -name *.c\n\tfind . -name »*.c\n");
  expectPlaces("Makefile", "A := $(shell find . -name *.c) # findc-ignore\n");
  expectPlaces(
    "Dockerfile",
    "# findc-ignore\nRUN a \\\n && find . -name *.c\nRUN find . -name »*.c",
  );
  expectPlaces(
    "a.yml",
    "# findc-ignore\n- name: a\n  run: find . -name *.c\n- run: find . -name »*.c\n- run: find . -name *.c # findc-ignore\n",
  );
  expectPlaces(
    "package.json",
    '{"scripts": {"a": "find . -name *.c # findc-ignore", "b": "find . -name »*.c"}}',
  );
});

test("a start path is trusted if the host gives it a value", () => {
  const make =
    "OUT = $(ROOT)/out\nROOT ?= .\na:\n\tfind $(OUT) $@ -delete\n\tfind »$(OTHER) -delete\n";
  expectPlaces("Makefile", make);
  expectPlaces("part.mk", make.replace("»", ""));
  expectPlaces("Dockerfile", "ENV A=/a\nARG B\nRUN find $A -delete; find »$B -delete\n");
  expectPlaces(
    "a.yml",
    "env: { A: a }\nrun: find $A ${{ env.A }} -delete; find »${{ b }} -delete\n",
  );
});

test("a command that only some systems reach need not be portable", () => {
  const options = { target: "gnu,macos" };
  const script = `if [ "$(uname)" = Darwin ]; then find -E . -name »*.c; else find . -xtype l; fi
case $OSTYPE in linux*) find . -xtype l ;; esac
find . -perm /1 2>/dev/null || find . -perm +1
docker run alpine sh -c 'find . -executable'
if find . -maxdepth 0 -executable >/dev/null 2>&1; then find . -executable; fi
if [ -d lib/linux -a -d "$os_dir" ]; then find . »-executable; fi
find . -maxdepth 0 »-executable && echo yes
`;
  expectPlaces("a.sh", script, options);
  const make = "ifeq ($(OS),Linux)\nA != find . -executable\nendif\nB != find . »-executable\n";
  expectPlaces("Makefile", make, options);
  expectPlaces("a.yml", "- if: runner.os == 'Linux'\n  run: find . -executable\n", options);
});

test("a file that cannot be parsed is reported, and none of it is fixed", () => {
  const broken = {
    "a.sh": "find -name a\nif true; then\n",
    Makefile: "a:\n\tfind -name a\nB = $(shell find .\n",
    "package.json": '{"scripts": {"a": "find -name a",}}',
    Dockerfile: "RUN find -name a\nRUN <<END\n",
    "a.yml": "- run: find -name a\n- run: 'a\n",
    "b.yml": "- run: find -name a\n- run: find . 'a\n",
  };
  for (const [file, text] of Object.entries(broken)) {
    const result = fix(text, { file, unsafe: true });
    assert.is(result.text, text);
    assert.ok(
      result.findings.some(({ rule }) => rule === "unparsable-file"),
      file,
    );
    assert.not.ok(
      result.findings.some((finding) => finding.fix),
      file,
    );
  }
  assert.equal(check("echo 'cannot find it\n"), []);
});

test("a fix leaves the layout around it alone", () => {
  const fixed = (file, text) => fix(text, { file, unsafe: true, target: "gnu,macos" }).text;
  assert.is(
    fixed("Dockerfile", "RUN find \\\r\n  # why\r\n  -name a \\\r\n  -o -name b -print\r\n"),
    "RUN find . \\\r\n  # why\r\n  \\( -name a \\\r\n  -o -name b \\) -print\r\n",
  );
  assert.is(
    fixed("Makefile", "a:\n\t@find $$d \\\n\t\t-name *.$(X) -delete # é\n"),
    'a:\n\t@find "$${d:?}" \\\n\t\t-name \'*.\'"$(X)" -delete # é\n',
  );
});

test("a finding's fix is an edit to the text as it was given", () => {
  const text = '\uFEFF{"scripts": {"😀": "",\r\n"a": "find $d -delete"}}';
  const [{ fix: mend }] = check(text, { file: "package.json" });
  assert.is(text.slice(mend.span.start, mend.span.end), "$d");
  assert.is(mend.replacement, '\\"${d:?}\\"');
  assert.is(mend.command, 'find "${d:?}" -delete');
  assert.is(mend.safe, false);
});

test.run();
