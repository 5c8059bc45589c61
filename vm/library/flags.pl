% Operators and flags: looking them up.

%! `current_op(?Priority, ?Specifier, ?Name)` enumerates the operators.
current_op(Priority, Specifier, Name) :-
    '$operators'(Priority, Specifier, Name, Operators),
    '$one_of'(Operators, op(Priority, Specifier, Name)).

%! `current_prolog_flag(?Flag, ?Value)` enumerates the flags.
current_prolog_flag(Flag, Value) :-
    '$flags'(Flag, Flags),
    '$one_of'(Flags, Flag-Value).

%! `current_char_conversion(?From, ?To)` enumerates the replacements of `char_conversion/2`.
current_char_conversion(From, To) :-
    '$char_conversions'(From, To, Conversions),
    '$one_of'(Conversions, From-To).

% Like member/2, but the last match leaves no choice point.
'$one_of'(Candidates, Wanted) :-
    '$from_match'(Candidates, Wanted, [Match|Rest]),
    '$one_of'(Rest, Match, Wanted).

'$one_of'(Candidates, Match, Wanted) :-
    (   '$from_match'(Candidates, Wanted, [Next|Rest])
    ->  ( Wanted = Match ; '$one_of'(Rest, Next, Wanted) )
    ;   Wanted = Match
    ).

'$from_match'([Candidate|Candidates], Wanted, Rest) :-
    (   \+ Candidate = Wanted
    ->  '$from_match'(Candidates, Wanted, Rest)
    ;   Rest = [Candidate|Candidates]
    ).
