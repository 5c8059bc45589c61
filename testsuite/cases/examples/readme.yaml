- name: the commands of the README print what it shows
  runs-program: true
  run: |
    cp -R "$ROOT/examples" .
    sed -n 's/^\$ //p' "$ROOT/README.md" | sed 's/^cargo run --quiet --bin wam --/wam/; s/^wam-objdump/> listing &/' > commands
    sed -n '/^```console/,/^```$/p' "$ROOT/README.md" | grep -v '^```\|^\$ ' > shown
    sh -e commands | diff shown -
    grep -q 'get_list' listing
    rm pi

- name: the pages that the README lists exist
  run: cd "$ROOT" && sed -n 's/.*](\([^)#]*\)).*/\1/p' README.md | xargs ls > /dev/null
