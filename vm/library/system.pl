% The system: statistics, files and the environment.

%! `statistics(?Key, ?Value)` gives `[Total, SinceLast]` in milliseconds for `runtime`, `cputime`, `user_time`, `system_time` and `real_time`, and `[Used, Free]` in bytes for `global_stack`, `local_stack`, `trail_stack` and `memory`.
statistics(Key, Value) :-
    (   var(Key)
    ->  '$statistic'(_, Keys),
        '$one_of'(Keys, Key)
    ;   true
    ),
    '$statistic'(Key, Value).
