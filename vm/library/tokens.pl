% Lines and tokens: reading text that is not a term with a full stop.

%! `read_line_to_codes(+Stream, ?Codes)` reads a line and drops its end. After the last it gives `end_of_file`.
read_line_to_codes(Stream, Codes) :-
    get_code(Stream, First),
    ( First =:= -1 -> Line = end_of_file ; '$line'(First, Stream, Line) ),
    Codes = Line.

'$line'(Code, Stream, Line) :-
    (   ( Code =:= 0'\n ; Code =:= -1 )
    ->  Line = []
    ;   get_code(Stream, Next),
        ( Code =:= 0'\r, Next =:= 0'\n -> Line = Rest ; Line = [Code|Rest] ),
        '$line'(Next, Stream, Rest)
    ).

%! `read_token(?Token)` reads an atom, a number, `var(Name)`, `string(Atom)`, `back_quotes(Atom)`, `extended(Char)` or
% `punct(P)`, where `P` is a bracket, `'|'`, `full_stop` or `end_of_file`.
read_token(Token) :- current_input(Stream), '$token'(Stream, Read), Token = Read.

%! `read_atom(?Atom)`, `read_integer(?Integer)` and `read_number(?Number)` read a token of that kind, with any minus
% sign. Another kind is a syntax error.
read_atom(Atom) :- current_input(Stream), '$token'(Stream, Token), '$expect_token'(atom, Token, Atom, read_atom/1).
read_integer(Integer) :- current_input(Stream), '$read_number'(Stream, integer, Integer, read_integer/1).
read_number(Number) :- current_input(Stream), '$read_number'(Stream, number, Number, read_number/1).

%! `read_token(+Stream, ?Token)`, `read_atom(+Stream, ?Atom)`, `read_integer(+Stream, ?Integer)` and
% `read_number(+Stream, ?Number)` do so from a stream.
read_token(Stream, Token) :- '$token'(Stream, Read), Token = Read.
read_atom(Stream, Atom) :- '$token'(Stream, Token), '$expect_token'(atom, Token, Atom, read_atom/2).
read_integer(Stream, Integer) :- '$read_number'(Stream, integer, Integer, read_integer/2).
read_number(Stream, Number) :- '$read_number'(Stream, number, Number, read_number/2).

'$expect_token'(Kind, Token, Result, Caller) :-
    (   ( Kind == atom -> atom(Token) ; Kind == integer -> integer(Token) ; number(Token) )
    ->  Result = Token
    ;   atom_concat(Kind, '_expected', Message),
        throw(error(syntax_error(Message), Caller))
    ).

% An integer ends before a point.
'$read_number'(Stream, Kind, Number, Caller) :-
    '$skip_layout'(Stream, First),
    (   '$is'(digit, First) -> '$number_token'(First, Stream, Kind, Token)
    ;   First == (-), '$take'(Stream, digit, Digit) -> '$number_token'(Digit, Stream, Kind, Size), Token is -Size
    ;   Token = First
    ),
    '$expect_token'(Kind, Token, Number, Caller).

'$token'(Stream, Token) :-
    '$skip_layout'(Stream, Char),
    (   Char == end_of_file -> Token = punct(Char)
    ;   '$is'(digit, Char) -> '$number_token'(Char, Stream, number, Token)
    ;   ( Char == '_' ; '$char_class'(upper, Char) ) -> Token = var(Name), '$word'(Char, Stream, csym, Name)
    ;   '$char_class'(alpha, Char) -> '$word'(Char, Stream, csym, Token)
    ;   Char == '.', peek_char(Stream, Next), ( Next == end_of_file ; Next == '%' ; '$is'(space, Next) )
    ->  Token = punct(full_stop)
    ;   '$is'(symbol, Char) -> '$word'(Char, Stream, symbol, Token)
    ;   memberchk(Char, ['(', ')', '[', ']', '{', '}', '|']) -> Token = punct(Char)
    ;   memberchk(Char, [!, ;, ',']) -> Token = Char
    ;   memberchk(Char-Text-Wrapped, ['\''-Atom-Atom, '"'-Atom-string(Atom), '`'-Atom-back_quotes(Atom)])
    ->  '$quoted'(Stream, Char, Chars),
        read_from_chars(['\''|Chars], Text),
        Token = Wrapped
    ;   Token = extended(Char)
    ).

% Reads the first character after any layout and comments.
'$skip_layout'(Stream, First) :-
    get_char(Stream, Char),
    (   '$is'(space, Char) -> '$skip_layout'(Stream, First)
    ;   Char == '%' -> '$line'(0, Stream, _), '$skip_layout'(Stream, First)
    ;   Char == (/), '$take'(Stream, [*], _) -> '$skip_comment'(Stream), '$skip_layout'(Stream, First)
    ;   First = Char
    ).

'$skip_comment'(Stream) :-
    ( peek_char(Stream, end_of_file) -> true
    ; get_char(Stream, *), '$take'(Stream, [/], _) -> true
    ; '$skip_comment'(Stream)
    ).

% A class is a list of characters, or a name.
'$is'(Class, Char) :-
    (   Char == end_of_file -> fail
    ;   Class = [_|_] -> memberchk(Char, Class)
    ;   Class == symbol -> sub_atom('+-*/\\^<>=~:.?@#&$', _, _, _, Char), !
    ;   '$char_class'(Class, Char)
    ).

% Reads the next character only if it is of the class.
'$take'(Stream, Class, Char) :- peek_char(Stream, Char), '$is'(Class, Char), get_char(Stream, _).

'$take_all'(Stream, Class, Chars, Rest) :-
    ( '$take'(Stream, Class, Char) -> Chars = [Char|More], '$take_all'(Stream, Class, More, Rest) ; Chars = Rest ).

'$word'(First, Stream, Class, Word) :- '$take_all'(Stream, Class, Chars, []), atom_chars(Word, [First|Chars]).

% The text up to the closing quote, as it would stand between single quotes, and that quote.
'$quoted'(Stream, Quote, Chars) :-
    get_char(Stream, Char),
    (   ( Char == end_of_file ; Char == '\n' ) -> Chars = []
    ;   Char == Quote, \+ '$take'(Stream, [Quote], _) -> Chars = ['\'']
    ;   (   Char == '\'' -> Chars = [Char, Char|More]
        ;   Char == (\) -> Chars = [Char|Escape], '$escape'(Stream, Escape, More)
        ;   Chars = [Char|More]
        ),
        '$quoted'(Stream, Quote, More)
    ).

% What follows a backslash.
'$escape'(Stream, Chars, Rest) :-
    get_char(Stream, Char),
    (   Char == end_of_file -> Chars = Rest
    ;   ( Char == x ; '$is'(digit, Char) )
    ->  Chars = [Char|Digits],
        '$take_all'(Stream, alnum, Digits, End),
        ( '$take'(Stream, [\], Close) -> End = [Close|Rest] ; End = Rest )
    ;   Chars = [Char|Rest]
    ).

'$number_token'(First, Stream, Kind, Number) :-
    (   First == '0', '$take'(Stream, ['\''], Quote)
    ->  Chars = [Quote|Character],
        (   '$take'(Stream, [\], Backslash) -> Character = [Backslash|Escape], '$escape'(Stream, Escape, [])
        ;   '$take'(Stream, [Quote], _) -> '$take_all'(Stream, [Quote], Again, []), Character = [Quote|Again]
        ;   get_char(Stream, Char), ( Char == end_of_file -> Character = [] ; Character = [Char] )
        )
    ;   First == '0', '$radix'(Mark, Digits), '$marked_digits'(Stream, [[Mark]], Digits, Chars, [])
    ->  true
    ;   '$take_all'(Stream, digit, Chars, Fraction),
        (   Kind == number, '$marked_digits'(Stream, [['.']], digit, Fraction, Exponent)
        ->  (   '$marked_digits'(Stream, [[e, 'E']], digit, Exponent, []) -> true
            ;   '$marked_digits'(Stream, [[e, 'E'], [+, -]], digit, Exponent, []) -> true
            ;   Exponent = []
            )
        ;   Fraction = []
        )
    ),
    number_chars(Number, [First|Chars]).

'$radix'(b, ['0', '1']).
'$radix'(o, ['0', '1', '2', '3', '4', '5', '6', '7']).
'$radix'(x, ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', a, b, c, d, e, f, 'A', 'B', 'C', 'D', 'E', 'F']).

% A character of each class of Marks, and then at least one digit. If it fails, it has read nothing.
'$marked_digits'(Stream, Marks, Digits, [Char|Chars], Rest) :-
    (   Marks = [Mark|Others]
    ->  '$take'(Stream, Mark, Char),
        ( '$marked_digits'(Stream, Others, Digits, Chars, Rest) -> true ; unget_char(Stream, Char), fail )
    ;   '$take'(Stream, Digits, Char),
        '$take_all'(Stream, Digits, Chars, Rest)
    ).
