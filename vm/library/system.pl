% The system: statistics, files and the environment.

%! `statistics(?Key, ?Value)` gives `[Total, SinceLast]` in milliseconds for `user_time` or `runtime`, `system_time`,
% `cpu_time`, and `real_time` or `walltime`; seconds for `cputime`; `[Used, Free]` for `atoms`, and in bytes for
% `global_stack`, `local_stack`, `trail_stack` and `memory`; and `[Count, Milliseconds]` for `garbage_collection`.
statistics(Key, Value) :-
    (   var(Key)
    ->  '$statistic'(_, Keys),
        '$one_of'(Keys, Key)
    ;   true
    ),
    '$statistic'(Key, Value).

%! `statistics` writes the memory in use and the time spent.
statistics :-
    (   '$one_of'([heap-global_stack, stack-local_stack, trail-trail_stack, 'all memory'-memory], Label-Key),
        statistics(Key, [Bytes, _]),
        format('~a~t~D~28| bytes~n', [Label, Bytes]),
        fail
    ;   user_time(User), system_time(System), real_time(Real),
        format('user time~t~3d~28| s~nsystem time~t~3d~28| s~nreal time~t~3d~28| s~n', [User, System, Real])
    ).

%! `environ(?Name, ?Value)` enumerates the environment variables.
environ(Name, Value) :-
    '$environment'(Name, Variables),
    '$one_of'(Variables, Name-Value).

%! `file_property(+Path, ?Property)` enumerates `type`, `size`, `permission`, `last_modification` and others.
file_property(Path, Property) :-
    '$file_properties'(Path, Property, Properties),
    '$one_of'(Properties, Property).
