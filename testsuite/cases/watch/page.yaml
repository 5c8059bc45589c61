# `look PAGE SCRIPT` adds SCRIPT to the page, loads it in Chromium, and prints what the script passes to `say`.

- name: the stepper page
  needs: chromium
  files:
    look: |
      { cat "$1"; echo '<pre id="said"></pre><script>'; cat helpers.js "$2"; echo '</script>'; } > probe.html
      [ "$(id -u)" != 0 ] || as_root=--no-sandbox
      chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync $as_root --user-data-dir="$(mktemp -d -p "$PWD")" \
        --window-size=1366,768 --dump-dom "file://$PWD/probe.html" 2> /dev/null | sed -n 's/^said: //p'
    helpers.js: |
      const say = (...words) => byId("said").append(`\nsaid: ${words.join(" | ")}\n`);
      const texts = selector => [...document.querySelectorAll(selector)].map(one => one.textContent).join(", ");
      const press = (...keys) => keys.forEach(key => dispatchEvent(new KeyboardEvent("keydown", { key })));
      byId("said").hidden = true;
    main.wam: |
      wrap/2: try_me_else Next
              get_constant nothing, A1
              proceed
      Next:   trust_me
              get_structure box/1, A2
              unify_value A1
              proceed
    steps.js: |
      say(texts("#counter"), texts("#registers .name"));
      press("ArrowRight");
      say(texts(".line.current > :last-child"), texts(".card.new header"));
      press(" ");
      say(texts("#notes"));
      press("ArrowRight");
      say(texts("#instruction"), texts(".line.next > :last-child"));
      press("ArrowRight", "ArrowRight");
      say(texts("#sentence"), texts("#heap .changed .tag"), document.querySelectorAll("#heap .new").length, texts(".card"));
      press("End", "ArrowLeft");
      say(texts("#counter"), texts("#heap .changed .cell"));
      byId("slider").value = 1;
      byId("slider").dispatchEvent(new Event("input"));
      say(texts("#counter"), texts("#heap .tag"), window.injected, document.documentElement.scrollHeight <= innerHeight);
    cut.js: |
      press("End");
      say(texts("#counter"), texts("#cut"));
    loop.pl: "main :- between(1, 3000, N), N < 0.\nmain :- write(ended), nl.\n"
  steps:
    - run: |
        wam run main.wam -g "wrap('</script><script>injected=1</script><!--', _)" --record run.html
        sh look run.html steps.js
      runs-program: false
      stdout: |
        step 0 of 7 | A1, A2
        try_me_else Next | B1wrap/2
        fails'&lt;/script&gt;&lt;script&gt;injected=1&lt;/script&gt;&lt;!--' does not unify with nothing
        backtrack | trust_me
        A2 is unbound, so it is bound to a new box/1, in write mode. | STR, FUN | 1 |[..]
        step 6 of 7 | CON'&lt;/script&gt;&lt;script&gt;injected=1&lt;/script&gt;&lt;!--'
        step 1 of 7 | REF |  | true
    - run: wam run loop.pl --record loop.html && sh look loop.html cut.js
      runs-program: false
      stdout: |
        ended
        step 5000 of 5000 | The recording was cut at its limit of 5000 steps. The run went on.
