% Atoms: the predicates on text that may have several answers.

%! `atom_concat(?Front, ?Back, ?Whole)` joins two atoms, or splits one in every way.
atom_concat(Front, Back, Whole) :-
    '$atom_concat'(Front, Back, Whole),
    (   var(Front)
    ->  sub_atom(Whole, 0, _, _, Front),
        '$atom_concat'(Front, Back, Whole)
    ;   true
    ).

%! `sub_atom(+Atom, ?Before, ?Length, ?After, ?Part)` finds the parts of an atom, from left to right.
sub_atom(Atom, Before, Length, After, Part) :-
    '$sub_atom'(Atom, Before, Length, After, Part, Open, Most),
    (   nonvar(Open)
    ->  true
    ;   var(Part)
    ->  '$count'(0, Most, Open),
        sub_atom(Atom, Before, Length, After, Part)
    ;   '$occurrence'(Atom, Part, 0, Before),
        sub_atom(Atom, Before, Length, After, Part)
    ).

'$occurrence'(Atom, Part, Start, Place) :-
    '$find_atom'(Atom, Part, Start, Found),
    (   Place = Found
    ;   Next is Found + 1,
        '$occurrence'(Atom, Part, Next, Place)
    ).

%! `char_type(?Char, +Type)` tests or finds characters. docs/prolog.md lists the types.
char_type(Char, Type) :-
    '$must_be'(callable, Type),
    (   nonvar(Char)
    ->  true
    ;   ( between(0, 0xD7FF, Code) ; between(0xE000, 0x10FFFF, Code) ),
        char_code(Char, Code)
    ),
    (   compound(Type),
        '$char_relation'(Type, Class)
    ->  ( Class == any -> true ; '$char_class'(Class, Char) ),
        '$char_value'(Type, Char)
    ;   '$char_class'(Type, Char)
    ).

%! `code_type(?Code, +Type)` is `char_type/2` with codes for characters, also inside `Type`.
code_type(Code, Type) :-
    ( var(Code) -> true ; char_code(Char, Code) ),
    (   compound(Type), Type =.. [Name, OtherCode], memberchk(Name, [upper, lower, to_lower, to_upper])
    ->  Relation =.. [Name, Other],
        char_type(Char, Relation),
        char_code(Other, OtherCode)
    ;   char_type(Char, Type)
    ),
    char_code(Char, Code).

'$char_relation'(digit(_), digit).
'$char_relation'(xdigit(_), ascii).
'$char_relation'(upper(_), upper).
'$char_relation'(lower(_), lower).
'$char_relation'(to_lower(_), any).
'$char_relation'(to_upper(_), any).

'$char_value'(digit(Weight), Char) :- atom_number(Char, Weight).
'$char_value'(xdigit(Weight), Char) :- atom_concat('0x', Char, Text), atom_number(Text, Weight).
'$char_value'(upper(Lower), Char) :- '$char_value'(to_lower(Lower), Char).
'$char_value'(lower(Upper), Char) :- lower_upper(Char, Upper).
'$char_value'(to_lower(Lower), Char) :- lower_upper(Found, Char), Lower = Found.
'$char_value'(to_upper(Upper), Char) :- lower_upper(Char, Upper).

%! `current_atom(?Atom)` enumerates the atoms in memory, but for those that start with `$`.
current_atom(Atom) :-
    ( var(Atom) -> '$atoms'(Atoms), member(Atom, Atoms) ; '$must_be'(atom, Atom) ).

%! `atom_property(?Atom, ?Property)` enumerates `length(N)`, `hash(H)`, `prefix_op`, `infix_op`, `postfix_op`,
% `needs_quotes` and `needs_scan`, which holds if writing the atom in quotes takes an escape.
atom_property(Atom, Property) :-
    ( var(Atom) -> true ; '$must_be'(atom, Atom) ),
    Properties = [length(_), hash(_), prefix_op, infix_op, postfix_op, needs_quotes, needs_scan],
    (   \+ memberchk(Property, Properties)
    ->  throw(error(domain_error(atom_property, Property), atom_property/2))
    ;   current_atom(Atom),
        '$one_of'(Properties, Property),
        '$atom_property'(Property, Atom)
    ).

'$atom_property'(length(Length), Atom) :- atom_length(Atom, Length).
'$atom_property'(hash(Hash), Atom) :- term_hash(Atom, Hash).
'$atom_property'(prefix_op, Atom) :- '$is_operator'(Atom, [fx, fy]).
'$atom_property'(infix_op, Atom) :- '$is_operator'(Atom, [xfx, xfy, yfx]).
'$atom_property'(postfix_op, Atom) :- '$is_operator'(Atom, [xf, yf]).
'$atom_property'(needs_quotes, Atom) :- '$needs_quotes'(Atom).
'$atom_property'(needs_scan, Atom) :-
    '$needs_quotes'(Atom),
    writeq_to_atom(Written, Atom),
    \+ sub_atom(Written, 1, _, 1, Atom).

'$is_operator'(Atom, Specifiers) :- current_op(_, Specifier, Atom), memberchk(Specifier, Specifiers), !.
