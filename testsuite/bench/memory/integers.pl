% Each round leaves an integer of 1 KiB.

round(N, State0, State) :- State is xor(State0, N + (1 << 8192)).

:- include(rounds).
