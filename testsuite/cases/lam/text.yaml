- name: both spellings give the same code
  files:
    new.lam: |
      ; a comment
      # another
      PUT_CONST R0, 1
      put_str r1, "a, b"   ; text may hold a comma
      PUT_VAR R2, 4, "X"
      BUILD_COMPOUND R3, f, R0, R1, R2
      GET_STRUCTURE R3, f, 3
      ALLOCATE 2
      SET_LOCAL 0, 3
      SET_LOCAL 1, robin
      GET_LOCAL 1, R5
      ARITHMETIC_IS R4, 3 + 4
      BUILD_COMPOUND R3, -, R3, R4
      MOVE R3, R0
      CALL write
    old.lam: |
      PutConst 0 1
      PutStr 1 "a, b"
      PutVar 2 4 "X"
      BuildCompound 3 f 0 1 2
      GetStructure 3 f 3
      Allocate 2
      SetLocal 0 3
      SetLocal 1 "robin"
      GetLocal 1 5
      ArithmeticIs 4 3 + 4
      BuildCompound 3 - 3 4
      Move 3 0
      Call write
    printed.lam: |
      PUT_CONST R0, 1
      PUT_STR R1, "a, b"
      PUT_VAR R2, 4, X
      BUILD_COMPOUND R3, f [0, 1, 2]
      GET_STRUCTURE R3, f / 3
      ALLOCATE 2
      SET_LOCAL 0 <- Const(3)
      SET_LOCAL 1 <- Str("robin")
      GET_LOCAL 1 -> R5
      ARITHMETIC_IS R4, Add(Const(3), Const(4))
      BUILD_COMPOUND R3, - [3, 4]
      MOVE R3 -> R0
      CALL "write"
  steps:
    - run: wam run new.lam
      stdout: "f(1, a, b, Var(4))-7"
    - run: |
        for name in new old printed; do
          wam-as --notation lam - -o $name.wo < $name.lam
          wam-objdump --asm $name.wo | grep -v '^.loc' > $name.txt
        done
        cmp new.txt old.txt
        cmp new.txt printed.txt

- name: all errors of a file are reported at their lines
  files:
    bad.lam: |
      PUT_CONTS R0, 1
      PUT_CONST R0, a
      PUT_CONST R1024, 1
      PUT_CONST R0, 2147483648
      PUT_STR R0, "open
      CHOICE 99
      CHOICE nowhere
      CALL parent
      ARITHMETIC_IS R0, (1 + 2
      INDEXED_CALL write, R0
      .export q/1
      .kye 1
      FAIL R0
  run: wam-as --message-format json bad.lam
  status: 2
  stderr:
    - 'A001[..]PUT_CONST'
    - 'expected an integer, but found `a`'
    - 'between 0 and 1023'
    - 'between -2147483648 and 2147483647'
    - 'not closed'
    - "past the file's 11 instructions"
    - 'no label `nowhere`'
    - 'A101[..]`parent`'
    - 'expected `)`'
    - 'A101[..]`write`'
    - 'does not define `q`'
    - 'did you mean `.key`'
    - 'expected the end of the line'

- name: an image of two machines is listed as text and as data that assemble again
  files:
    main.pl: |
      both(X) :- ancestor(bo, X).
  steps:
    - run: |
        wam build main.pl $ROOT/examples/ancestors.lam -o first.wx
        wam-objdump --asm first.wx > again.lam
        wam-objdump --yaml first.wx > again.yaml
        wam-as again.yaml -o third.wx
        cmp first.wx third.wx
        wam build again.lam -o second.wx
        wam-objdump -d second.wx
      stdout-has: ["indexed_call parent, R0", "key L[..], [(ada, 0)]", "call_external system:format/2"]
    - run: wam-vm second.wx -q 'both(X)'
      stdout: |
        X = di
        X = fay

- name: the example lists descendants
  steps:
    - run: wam run $ROOT/examples/ancestors.lam
      stdout: |
        ada is an ancestor of bo
        ada is an ancestor of cy
        ada is an ancestor of di
        ada is an ancestor of fay
    - run: wam run $ROOT/examples/ancestors.lam -q 'ancestor(A, fay)'
      stdout: |
        A = di
        A = ada
        A = bo

- name: an instruction of another machine is refused
  files:
    a.wam: |
      main/0: lam.halt
    b.wam: |
      main/0: tail_call p
  steps:
    - run: wam-as a.wam
      status: 2
      stderr: [V012, "a.wam:1", "belongs to the LAM"]
    - run: wam-as b.wam
      status: 2
      stderr: [A001, ".machine lam"]
