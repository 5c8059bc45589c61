% Grammar rules: calling and translating them.

:- meta_predicate((phrase(//, ?), phrase(//, ?, ?))).

%! `phrase(:Body, ?List)` parses or generates all of `List` with a grammar body.
phrase(Body, List) :-
    '$must_be_text'(List, phrase/2),
    '$phrase'(Body, List, [], phrase/2).

%! `phrase(:Body, ?List, ?Rest)` leaves `Rest` over.
phrase(Body, List, Rest) :-
    '$must_be_text'(List, phrase/3),
    '$must_be_text'(Rest, phrase/3),
    '$phrase'(Body, List, Rest, phrase/3).

% Only the first cell is checked, so that a recursion through phrase/3 stays linear.
'$must_be_text'(List, Caller) :-
    (   var(List) -> true
    ;   List = [] -> true
    ;   List = [_|_] -> true
    ;   throw(error(type_error(list, List), Caller))
    ).

'$phrase'(Body, List, Rest, Caller) :-
    '$strip_module'(Body, Module, Plain),
    (   callable(Plain), \+ '$is_grammar_construct'(Plain)
    ->  call(Body, List, Rest)
    ;   catch('$grammar_body'(Plain, Before, After, Goal), error(Fault, _), throw(error(Fault, Caller))),
        Before = List,
        After = Rest,
        call(Module:Goal)
    ).

'$is_grammar_construct'([]).
'$is_grammar_construct'([_|_]).
'$is_grammar_construct'(!).
'$is_grammar_construct'({}).
'$is_grammar_construct'({_}).
'$is_grammar_construct'((_, _)).
'$is_grammar_construct'((_ ; _)).
'$is_grammar_construct'('|'(_, _)).
'$is_grammar_construct'((_ -> _)).
'$is_grammar_construct'((_ *-> _)).
'$is_grammar_construct'(\+ _).

%! `expand_term(?Term, ?Expanded)` applies the program's `term_expansion/2`, if that succeeds, and otherwise turns a
% grammar rule into a clause.
expand_term(Term, Expanded) :-
    (   var(Term) -> Result = Term
    ;   '$predicates'(user:term_expansion/2, user, [_]), Hook = term_expansion(Term, Result), call(Hook) -> true
    ;   Term = (_ --> _) -> '$grammar_rule'(Term, Result)
    ;   Result = Term
    ),
    Expanded = Result.
