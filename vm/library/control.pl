% Control: the constructs as predicates, for meta-calls. Compiled code has them inline.

:- meta_predicate((','(0, 0), ;(0, 0), ->(0, 0), *->(0, 0), \+(0), not(0), once(0), ignore(0), ^(?, 0))).
:- meta_predicate((catch(0, ?, 0), forall(0, 0), call_det(0, ?))).
:- meta_predicate((setup_call_cleanup(0, 0, 0), call_cleanup(0, 0))).

%! `true` succeeds.
true.

%! `fail` and `false` fail.
fail :- fail.
false :- fail.

%! `!` commits to the choices made since the clause was entered.
!.

%! `(:First, :Second)` calls one goal and then the other.
(First, Second) :- '$body'((First, Second), Body), '$opaque'(Body).

%! `(:Either ; :Or)` calls one goal, and on backtracking the other.
(Either ; Or) :- '$body'((Either ; Or), Body), '$opaque'(Body).

%! `(:If -> :Then ; :Else)` calls `Then` after the first solution of `If`, or `Else` if it has none.
(If -> Then) :- '$body'((If -> Then), Body), '$opaque'(Body).

%! `(:If *-> :Then ; :Else)` calls `Then` after each solution of `If`, or `Else` if it has none.
(If *-> Then) :- '$body'((If *-> Then), Body), '$opaque'(Body).

% Runs a body that '$body'/2 has checked. A cut in it is local.
'$opaque'(Body) :- '$get_choice'(Level), '$run'(Body, Level).

% The same, where a cut goes back to Level.
'$run'((First, Second), Level) :- !, '$run'(First, Level), '$run'(Second, Level).
'$run'((Either ; Or), Level) :- !, '$run_either'(Either, Or, Level).
'$run'((If -> Then), Level) :- !, ( '$opaque'(If) -> '$run'(Then, Level) ).
'$run'((If *-> Then), Level) :- !, '$opaque'(If), '$run'(Then, Level).
'$run'(!, Level) :- !, '$cut'(Level).
'$run'(true, _) :- !.
'$run'(Left = Right, _) :- !, Left = Right.
'$run'(Goal, _) :- call(Goal).

'$run_either'((If -> Then), Else, Level) :- !, ( '$opaque'(If) -> '$run'(Then, Level) ; '$run'(Else, Level) ).
'$run_either'((If *-> Then), Else, Level) :- !, ( '$opaque'(If) *-> '$run'(Then, Level) ; '$run'(Else, Level) ).
'$run_either'(Either, Or, Level) :- ( '$run'(Either, Level) ; '$run'(Or, Level) ).

%! `\+ :Goal` and `not(:Goal)` succeed if `Goal` has no solution.
\+ Goal :- \+ call(Goal).
not(Goal) :- \+ call(Goal).

%! `once(:Goal)` keeps only the first solution.
once(Goal) :- call(Goal), !.

%! `ignore(:Goal)` does the same, and succeeds if there is none.
ignore(Goal) :- ( call(Goal) -> true ; true ).

%! `forall(:Condition, :Goal)` succeeds if `Goal` does for each solution of `Condition`.
forall(Condition, Goal) :- \+ ( call(Condition), \+ call(Goal) ).

%! `?Variables ^ :Goal` calls `Goal`. In `bagof/3` and `setof/3` it keeps `Variables` from grouping the solutions.
_ ^ Goal :- call(Goal).

%! `+Module : :Goal` calls `Goal` as a clause of `Module` would.
Module:Goal :- call(Module:Goal).

%! `catch(:Goal, ?Catcher, :Recovery)` calls `Goal`, and `Recovery` instead if it throws a term that matches `Catcher`.
catch(Goal, Catcher, Recovery) :- catch(call(Goal), Catcher, call(Recovery)).

%! `throw(+Ball)` sends a copy of `Ball` to the innermost `catch/3` that matches it.
throw(Ball) :- throw(Ball).

%! `call_det(:Goal, ?Last)` calls `Goal`. `Last` is `true` if it left no choice point, and otherwise `false`.
call_det(Goal, Last) :-
    (   var(Last) -> true
    ;   ( Last == true ; Last == false ) -> true
    ;   throw(error(type_error(boolean, Last), call_det/2))
    ),
    '$get_choice'(Before),
    call(Goal),
    '$get_choice'(After),
    ( Before == After -> Last = true ; Last = false ).

%! `setup_call_cleanup(:Setup, :Goal, :Cleanup)` calls `Setup` once and then `Goal`. `Cleanup` runs when `Goal` has
% given its last solution, has failed, has thrown, or is cut. Its bindings are undone.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    ( call(Setup) -> true ),
    '$strip_module'(Cleanup, _, Plain),
    '$must_be'(callable, Plain),
    '$guarded'(Goal, Cleanup).

%! `call_cleanup(:Goal, :Cleanup)` is the same without a setup.
call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

'$guarded'(Goal, Cleanup) :-
    '$on_exit'(Cleanup),
    '$get_choice'(Before),
    call(Goal),
    '$get_choice'(After),
    ( Before == After -> ! ; true ).
