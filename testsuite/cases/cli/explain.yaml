- name: every code has a page, and every page a code
  run: |
    wam explain | cut -d' ' -f1 | sort > codes
    ls "$ROOT/cli/explain" | sed 's/\.md$//' | diff codes -

- name: every crate's codes are listed
  run: |
    wam explain | cut -d' ' -f1 | sort > codes
    cat "$ROOT"/*/src/codes.rs | grep -o '= "[A-Z][0-9]\{3\}"' | tr -d '=" ' | sort | diff codes -

- name: a page is found in either case and shows both examples
  run: wam explain u001
  stdout-has: ["U001: the command line", "Wrong:", "    $ wam explain Z999", "Right:"]
  stdout-lacks: "```"

- name: an unknown code is refused
  run: wam explain U0001
  status: 2
  stderr: ["error[U001]", "did you mean U001?"]
