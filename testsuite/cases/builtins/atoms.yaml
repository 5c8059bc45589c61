- name: the standard's examples of atoms
  queries: |
    ?- atom_length('enchanted evening', N), atom_length('', Z).
    N = 17, Z = 0
    ?- atom_length(1.23, _).
    throws error(type_error(atom,1.23),atom_length/2)
    ?- atom_concat(T, ' world', 'small world').
    T = small
    ?- atom_concat(A, B, hi).
    A = '', B = hi
    A = h, B = i
    A = hi, B = ''
    ?- sub_atom(abracadabra, 3, L, 3, S).
    L = 5, S = acada
    ?- sub_atom(abracadabra, B, 2, A, ab).
    B = 0, A = 9
    B = 7, A = 2
    ?- sub_atom(charity, _, 6, _, S).
    S = charit
    S = harity
    ?- atom_chars([], L), atom_chars('North', ['N'|X]).
    L = ['[',']'], X = [o,r,t,h]
    ?- number_chars(A, ['\n', ' ', '3']), number_chars(B, ['0', '''', a]), number_chars(3.5, ['3', '.', '5', 'E', +, '0']).
    A = 3, B = 97
    ?- number_chars(_, ['3', ' ']).
    throws error(syntax_error(illegal_number),number_chars/2)

- name: characters are code points
  also-pl2wam: true
  program: |
    text('añ€').
  queries: |
    ?- text(_T), atom_length(_T, N), atom_codes(_T, C).
    N = 3, C = [97,241,8364]
    ?- atom_length('a\0\b', N), atom_codes('a\0\b', C).
    N = 3, C = [97,0,98]
    ?- sub_atom('ñaña€ña', B, L, A, ña).
    B = 0, L = 2, A = 5
    B = 2, L = 2, A = 3
    B = 5, L = 2, A = 0
    ?- member(_B, [4, 1, 3, 0, 5]), sub_atom('α€γ猫εζη', _B, 2, _, S).
    S = εζ
    S = '€γ'
    S = 猫ε
    S = 'α€'
    S = ζη
    ?- atom_concat(X, _, ñ猫).
    X = ''
    X = ñ
    X = ñ猫
    ?- upcase_atom(straße, U), downcase_atom('ÉLAN', D), lower_upper(ñ, N), lower_upper(ß, S).
    U = 'STRASSE', D = élan, N = 'Ñ', S = ß
    ?- char_code(_, 0xD800).
    throws error(representation_error(character_code),char_code/2)

- name: long atoms
  too-big-to-collect: the lists are live throughout
  program: &repeated |
    repeated(Char, N, Atom) :- length(Chars, N), maplist(=(Char), Chars), atom_chars(Atom, Chars).
  queries: |
    ?- repeated(a, 200000, _A), atom_length(_A, N).
    N = 200000
    ?- repeated(é, 100000, _A), atom_concat(_A, z, _B), sub_atom(_B, N, 1, _, _C), _C == z.
    N = 100000
    ?- repeated(é, 100000, _A), sub_atom(_A, N, _, _After, éé), _After =:= 0.
    N = 99998

- name: shorter atoms
  program: *repeated
  queries: |
    ?- repeated(é, 100, _A), atom_concat(_A, z, _B), sub_atom(_B, N, 1, _, _C), _C == z.
    N = 100

- name: an atom that outgrows the memory is a resource error
  program: |
    main :- catch(grow(a), error(Error, _), (write(Error), nl)).
    grow(Atom) :- atom_concat(Atom, Atom, Longer), grow(Longer).
  run: wam run main.pl --memory 8M
  stdout: |
    resource_error(memory)

- name: joining and splitting
  queries: |
    ?- atomic_list_concat([a, 1, 2.5, 'b c'], A), atomic_list_concat([], E), atomic_list_concat([a, b], ', ', J).
    A = 'a12.5b c', E = '', J = 'a, b'
    ?- atomic_list_concat(L, ',', 'a,,1,'), atomic_list_concat([a, X], '--', 'a--b').
    L = [a,'','1',''], X = b
    ?- atomic_list_concat([a, _], _).
    throws error(instantiation_error,atomic_list_concat/2)
    ?- atomic_list_concat([a, f(b)], -, _).
    throws error(type_error(atomic,f(b)),atomic_list_concat/3)
    ?- atom_number('0x1A', X), atom_number(A, -1.5), \+ atom_number('12 apples', _).
    X = 26, A = '-1.5'

- name: classes of characters
  queries: |
    ?- char_type(ñ, alpha), char_type('_', csym), char_type('\t', space), char_type(!, punct), \+ char_type(a, digit).
    true
    ?- char_type('7', digit(W)), char_type(f, xdigit(X)), char_type('A', upper(L)), char_type(a, lower(U)).
    W = 7, X = 15, L = a, U = 'A'
    ?- once(char_type(C, digit(5))).
    C = '5'
    ?- char_type(a, vowel).
    throws error(domain_error(char_type,vowel),char_type/2)

- name: codes have the types of their characters
  queries: |
    ?- code_type(0'7, digit(W)), code_type(0'A, upper(L)), code_type(0'é, alpha), \+ code_type(0'a, space).
    W = 7, L = 97
    ?- once(code_type(C, digit(3))).
    C = 51
