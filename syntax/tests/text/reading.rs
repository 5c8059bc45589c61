//! What text means, by ISO/IEC 13211-1 and its corrigenda, and what errors it gets.

use wam_syntax::SyntaxErrorKind::*;
use wam_syntax::*;

use crate::{read, rewrite, rows};

fn canonical(text: &str) -> String {
    rewrite(text, &ReadOptions::goal(), WriteOptions::CANONICAL)
}

fn check(table: &str) {
    for (text, expected) in rows(table) {
        assert_eq!(canonical(text), expected, "{text}");
    }
}

#[test]
fn numbers() {
    check(
        r#"
        f(0'a, 0''', 0' , 0'", 0'\n, 0'\x41\, 0'\101\, 0'%, 0'€) ==> f(97,39,32,34,10,65,65,37,8364)
        f(0xfF, 0o17, 0b101, 007) ==> f(255,15,5,7)
        f(1.5, 1.0e3, 25.0E-1, 1.0e+2) ==> f(1.5,1000.0,2.5,100.0)
        f(-1, - 1, '-'1, -(1), - (1), -(-1), - -1, +1) ==> f(-1,-1,-1,-(1),-(1),-(-1),-(-1),+(1))
        f(a-1, a - -1, -1^2, -a^2) ==> f(-(a,1),-(a,-1),^(-1,2),-(^(a,2)))
        0x10000000000000000 ==> 18446744073709551616
        0yf ==> yf(0)
        1.0'X y'2 ==> 'X y'(1.0,2)
        f(1.0Inf, -1.0Inf, 1.5NaN) ==> f(1.0Inf,-1.0Inf,1.5NaN)
        "#,
    );
}

#[test]
fn integers_are_small_exactly_when_they_fit() {
    assert_eq!(parse_number("-9223372036854775808"), Ok(Number::Integer(i64::MIN)));
    assert_eq!(parse_number("9223372036854775808"), Ok(Number::BigInteger(IBig::from(1u64 << 63))));
    let (terms, clause) = read("-9223372036854775808.", &ReadOptions::default()).unwrap();
    assert_eq!(terms.get(clause.term), Term::Integer(i64::MIN));
}

#[test]
fn number_codes_takes_layout_only_before_the_number() {
    assert_eq!(parse_number(" \n/* c */ 0'a"), Ok(Number::Integer(97)));
    assert_eq!(parse_number("- 2.5"), Ok(Number::Float(-2.5)));
    for text in ["", "-", "1 ", "1.", "1e5", "0x", "a", "--1", "0''", "1.0e"] {
        assert!(parse_number(text).is_err(), "{text}");
    }
}

#[test]
fn atoms_and_quotes() {
    check(
        r#"
        f('a''b', 'a\'b', '"', '\"\`', '\a\b\f\n\r\t\v') ==> f('a''b','a''b','"','"`','\a\b\f\n\r\t\v')
        'a\0\b' ==> 'a\x0\b'
        f('\x20ac\', añ, 猫, Élan, _é) ==> f('€',añ,猫,_0,_1)
        f([ ], '[]', { }, [](a), {}(a, b), !, ;) ==> f([],[],{},[](a),{}(a,b),!,;)
        f("", "a""", `b c`) ==> f([],'.'(97,'.'(34,[])),'b c')
        f(//*, .., =.., a/ /* c */b) ==> f(//*,..,=..,/(a,b))
        "#,
    );
    assert_eq!(canonical("'a\\\nb'"), "ab");
    assert_eq!(canonical("f(a,\u{a0}b\u{200b},\u{3000}c).\u{a0}"), "f(a,b,c)");
    assert_eq!(canonical("#!/usr/bin/env wam. it's\na.% done"), "a");
}

#[test]
fn operators() {
    check(
        r"
        a :- b, c ; d -> e ==> :-(a,;(','(b,c),->(d,e)))
        1-2-3*4^5^6 ==> -(-(1,2),*(3,^(4,^(5,6))))
        fy 1 yf ==> fy(yf(1))
        fy 1 yfx 2 ==> fy(yfx(1,2))
        1 ^ 2 yfx 3 ==> ^(1,yfx(2,3))
        1 yf yf ==> yf(yf(1))
        f(\+ (a,b), \+(a,b), a-(b,c)) ==> f(\+(','(a,b)),\+(a,b),-(a,','(b,c)))
        f(:-, -, [- | -], (-), {-}) ==> f(:-,-,'.'(-,-),-,{}(-))
        \+ =(a,b) ==> \+(=(a,b))
        (a --> b | c) ==> -->(a,'|'(b,c))
        [a, b|T] = {T} ==> =('.'(a,'.'(b,_0)),{}(_0))
        f(X = -, - = X, mod/2, - / 1) ==> f(=(_0,-),=(-,_0),/(mod,2),/(-,1))
        :- dynamic a/1, b/2 ==> :-(dynamic(','(/(a,1),/(b,2))))
        f(public-1, dynamic-(a), dynamic/1, a=public) ==> f(-(public,1),-(dynamic,a),/(dynamic,1),=(a,public))
        ",
    );
}

#[test]
fn errors_point_at_their_cause() {
    let cases = [
        ("a = b = c.", PriorityClash, "="),
        ("f(a :- b).", PriorityClash, ":-"),
        ("a = \\+ b.", PriorityClash, "\\+"),
        ("fx fx 1.", PriorityClash, "fx"),
        ("a ',' b.", ExpectedOperator, "','"),
        ("f (a).", ExpectedOperator, "("),
        ("X(a).", ExpectedOperator, "("),
        ("1e5.", ExpectedOperator, "e5"),
        ("f().", ExpectedTerm, ")"),
        ("[a,].", ExpectedTerm, "]"),
        ("f(|).", ExpectedTerm, "|"),
        ("a :- .", ExpectedTerm, "."),
        ("[a|b,c].", Unclosed { close: ']', opened: 0 }, ","),
        ("f(a b).", Unclosed { close: ')', opened: 1 }, "b"),
        ("f(a)).", Unopened(')'), ")"),
        ("f(a)", MissingFullStop, ""),
        ("'a\nb'.", UnterminatedQuote('\''), "'a"),
        ("a /* b.", UnterminatedComment, "/*"),
        (r"'\é'.", BadEscape, r"\é"),
        (r"'\x41'.", BadEscape, r"\x41"),
        (r"'\xd800\'.", BadEscape, r"\xd800"),
        ("0'\n.", BadCharacterCode, "0'"),
        ("1.0e999.", FloatOverflow, "1.0e999"),
        ("a ≤ b.", IllegalCharacter('≤'), "≤"),
    ];
    for (text, kind, culprit) in cases {
        let error = read(text, &ReadOptions::default()).expect_err(text);
        assert_eq!((error.kind, &text[error.span.range()]), (kind, culprit), "{text}");
    }
}

#[test]
fn every_error_of_a_file_is_reported() {
    let source = Source::new("f.pl", "a(.\nb.\nc(‘x’).\nd('open).\ne('. ' 1).\nf('\\q. ').\ng.\nh\n");
    let (mut reader, mut terms, ops) = (Reader::new(&source.text), Terms::new(), Ops::new());
    let outcomes: Vec<_> = std::iter::from_fn(|| reader.read(&mut terms, &ops, &ReadOptions::default()).transpose())
        .map(|outcome| match outcome.map_err(|error| error.diagnostic(&source)) {
            Ok(clause) => source.text[clause.span.range()].to_owned(),
            Err(report) => format!("{} {}", report.location.unwrap(), report.code.id),
        })
        .collect();
    let expected = "f.pl:1:3 S008|b.|f.pl:3:3 S003|f.pl:4:3 S005|f.pl:5:8 S008|f.pl:6:4 S006|g.|f.pl:8:2 S010";
    assert_eq!(outcomes.join("|"), expected);
}

#[test]
fn variables_and_spans() {
    let text = " f(X, _, (Y) + [1, X], _Z, _).";
    let (terms, clause) = read(text, &ReadOptions::default()).unwrap();
    let counts: Vec<_> = clause.variables.iter().map(|v| (v.name.as_str(), v.occurrences)).collect();
    assert_eq!(counts, [("X", 2), ("_", 1), ("Y", 1), ("_Z", 1), ("_", 1)]);
    assert!(clause.singletons().map(|v| &v.name).eq(["Y", "_Z"]));
    let (_, arguments) = terms.callable(clause.term).unwrap();
    assert!(arguments.iter().map(|&a| &text[terms.span(a).range()]).eq(["X", "_", "(Y) + [1, X]", "_Z", "_"]));
}

#[test]
fn flags() {
    let with = |options, text| rewrite(text, &options, WriteOptions::WRITEQ);
    assert_eq!(with(ReadOptions { double_quotes: QuotesAs::Chars, ..ReadOptions::goal() }, "\"añ\""), "[a,ñ]");
    assert_eq!(with(ReadOptions { double_quotes: QuotesAs::Atom, ..ReadOptions::goal() }, "\"añ\""), "añ");
    assert_eq!(with(ReadOptions::pl2wam(), r"['\xc3\\xa9\','\xe9\',(foo)/2,''/ -1]."), "[é,é,foo/2,''/ -1]");
    assert_eq!(with(ReadOptions::default(), r"'\xc3\\xa9\'."), "'Ã©'");
}

#[test]
fn char_conversion_spares_quoted_characters() {
    let options = ReadOptions { char_conversions: [('×', '*'), ('a', 'b')].into(), ..ReadOptions::default() };
    let text = "a × 'a' × 0'a. next.";
    assert_eq!(rewrite(text, &options, WriteOptions::WRITEQ), "b*a*97");
    assert_eq!(&text[read(text, &options).unwrap().1.span.range()], "a × 'a' × 0'a.");
}

#[test]
fn the_scanner_finds_the_full_stop_however_text_is_cut() {
    for clause in ["a.", "X = 0'. .", "0'''.", r"'. \x41\'.", "\"''. \".", "a /* . */ % . \n.", "1.0 =.. b.", "a0'. '."]
    {
        let text = format!("{clause}\nnext. ");
        for cut in 0..text.len() {
            let mut scanner = ClauseScanner::new();
            let end = scanner.feed(&text[..cut]).or_else(|| Some(cut + scanner.feed(&text[cut..])?));
            assert_eq!(end, Some(clause.len()), "{clause} cut at {cut}");
        }
    }
}

#[test]
fn the_scanner_knows_when_a_clause_has_begun() {
    for (text, blank) in [(" % a\n", true), ("/* a */\n", true), ("/* a\n", false), ("/ ", false), ("a /**/", false)] {
        let mut scanner = ClauseScanner::new();
        assert_eq!((scanner.feed(text), scanner.is_blank()), (None, blank), "{text}");
    }
}
