% Streams: looking them up.

%! `stream_property(?Stream, ?Property)` enumerates the open streams and their properties.
stream_property(Stream, Property) :-
    '$stream_properties'(Stream, Property, Properties),
    '$one_of'(Properties, Stream-Property).

%! `current_stream(?Stream)` enumerates the open streams.
current_stream(Stream) :-
    '$stream_properties'(Stream, mode(_), Modes),
    '$one_of'(Modes, Stream-_).

%! `current_alias(?Stream, ?Alias)` enumerates their aliases.
current_alias(Stream, Alias) :-
    '$stream_properties'(Stream, alias(_), Aliases),
    '$one_of'(Aliases, Stream-alias(Alias)).
