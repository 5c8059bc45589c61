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

'$char_relation'(digit(_), digit).
'$char_relation'(xdigit(_), ascii).
'$char_relation'(upper(_), upper).
'$char_relation'(lower(_), lower).
'$char_relation'(to_lower(_), any).
'$char_relation'(to_upper(_), any).

'$char_value'(digit(Weight), Char) :- atom_number(Char, Weight).
'$char_value'(xdigit(Weight), Char) :- atom_concat('0x', Char, Text), atom_number(Text, Weight).
'$char_value'(upper(Lower), Char) :- lower_upper(Found, Char), Lower = Found.
'$char_value'(lower(Upper), Char) :- lower_upper(Char, Upper).
'$char_value'(to_lower(Lower), Char) :- lower_upper(Found, Char), Lower = Found.
'$char_value'(to_upper(Upper), Char) :- lower_upper(Char, Upper).
