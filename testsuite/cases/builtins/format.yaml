- name: directives write their arguments
  program: |
    :- initialization(main).
    main :-
        format("~w ~q ~a ~k ~i~s ~c~3c ~~ 100%~n", ['A b', 'A b', x, 1+2, skipped, "text", 0'a, 0'b]),
        format('~d ~2d ~2d ~D ~2D ~8r ~16r ~16R~n', [-42, 314, -3, 1234567, -1234567, 9, 255, 255]),
        format('~D ~2f~n', [1267650600228229401496703205376, 1267650600228229401496703205377]),
        format('~f ~2f ~0f ~e ~3E ~g ~g ~3g ~G~n', [1.5, 2.675, 2.5, 150.0, 0.00025, 0.1, 100000.0, 1234.0, 1.0e-10]),
        format('~*c~?~@~W~N~N', [2, 0'-, '<~w>', inner, write(goal), 'A', [quoted(true)]]),
        format('~w~n', alone).
  stdout: |
    A b 'A b' x +(1,2) text abbb ~ 100%
    -42 3.14 -0.03 1,234,567 -12,345.67 11 ff FF
    1,267,650,600,228,229,401,496,703,205,376 1267650600228229401496703205377.00
    1.500000 2.67 2 1.500000e+02 2.500E-04 0.1 100000 1.23e+03 1E-10
    --<inner>goal'A'
    alone

- name: column stops pad the text since the last one
  program: |
    :- initialization(main).
    main :-
        format('~w~6|~w~n', [é, left]),
        format('~t~w~6|~w~n', [é, right]),
        format('~t~w~t~6|~w~n', [é, centre]),
        format('~`-t~12|~n~w~4+~`.t~w~6+|~n', [a, b]),
        write(ab), format('~t~w~6|~n', [c]),
        format('~w~3|~w~4+|~n', [overlong, x]).
  stdout: |
    é     left
         éright
      é   centre
    ------------
    a   .....b|
    ab   c
    overlongx   |

- name: a faulty template writes nothing
  queries: |
    ?- format('a~z', [x]).
    throws error(domain_error(format_control_sequence,z),format/2)
    ?- format('a~w', []).
    throws error(domain_error(non_empty_list,[]),format/2)
    ?- format('a~d', [1.0]).
    throws error(type_error(integer,1.0),format/2)
    ?- format(user_input, a, []).
    throws error(permission_error(output,stream,user_input),format/3)
    ?- format(atom(A), '~w-~w', [a, b]), format(chars(B), ab, []).
    A = 'a-b', B = [a,b]
