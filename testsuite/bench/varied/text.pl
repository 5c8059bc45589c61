% Text: makes words, joins them, searches in them and takes them apart again.

result(Total) :- random_keys(2000, 2000, 4, Keys), words(Keys, 0, Total).

words([], Total, Total).
words([Key|Keys], Total0, Total) :-
    number_codes(Key, Digits), atom_codes(Number, Digits),
    Pick is Key mod 3, stem(Pick, Stem), atom_concat(Stem, Number, Word),
    atom_chars(Word, Chars), upper_case(Chars, Upper), atom_chars(Loud, Upper), atom_length(Loud, Length),
    findall(At, sub_atom(Word, At, _, _, an), Places), length(Places, Found),
    atom_concat(Stem, Suffix, Word), atom_codes(Suffix, Codes), number_codes(Back, Codes),
    sub_atom(Loud, 1, 3, _, Middle), ( Middle @< 'ANB' -> Early = 1 ; Early = 0 ),
    Total1 is Total0 + Length + Found + Back + Early, words(Keys, Total1, Total).

stem(0, banana_).
stem(1, cantankerous_).
stem(2, plum_).

upper_case([], []).
upper_case([Char|Chars], [Upper|Uppers]) :-
    char_code(Char, Code),
    ( Code >= 0'a, Code =< 0'z -> Shifted is Code - 32, char_code(Upper, Shifted) ; Upper = Char ),
    upper_case(Chars, Uppers).

:- include(driver).
