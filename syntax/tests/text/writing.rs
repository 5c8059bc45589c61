//! Written forms. The expected text is what GNU Prolog 1.4.5 prints, but for Unicode and cycles.

use std::fmt;

use wam_syntax::*;

use crate::{rewrite, rows};

fn check(options: WriteOptions, table: &str) {
    for (text, expected) in rows(table) {
        assert_eq!(rewrite(text, &ReadOptions::goal(), options), expected, "{text}");
    }
}

#[test]
fn writeq() {
    check(
        WriteOptions::WRITEQ,
        r#"
        [-(1), -(-(1)), -(-1), -(-(a)), +(1), -(2.5)] ==> [- (1),- - (1),- -1,- -a,+1,- (2.5)]
        [-(1^2), -(1)^2, (-1)^2, -(a)^2, -((a+b)^2)] ==> [- (1^2),(- (1))^2,-1^2,(-a)^2,- (a+b)^2]
        [1 - -1, 1-(2-3), a:b:c, a = \b, 1*(2+3)] ==> [1- -1,1-(2-3),a:b:c,a= \b,1*(2+3)]
        [f(:-), -(-), (mod)=(is), (',')-('|'), {-}] ==> [f(:-),- (-),(mod)=(is),(',')-('|'),{-}]
        [\+a, \+ (a,b), \+[a], \+{a}] ==> [\+a,\+ (a,b),\+[a],\+{a}]
        a :- b, c ; d -> e | f ==> a:-b,c;d->e|f
        [(a:-b), f((a,b)) | (c,d)] ==> [(a:-b),f((a,b))|(c,d)]
        [(a+b) mod (c+d), a is -1, 0 'X y' 1] ==> [(a+b) mod (c+d),a is -1,0 'X y' 1]
        [fy fy a, fy -1, fy 1, fy [a], fy [], fy 'A'] ==> [fy fy a,fy-1,fy 1,fy [a],fy [],fy'A']
        [(a+b) yf, (fy a) yf, fy a yf, (a^b) yfx c, a++ + b] ==> [(a+b)yf,(fy a)yf,fy a yf,(a^b) yfx c,a++ +b]
        f('.', '/*', '', 'it''s', '\x1\\x7f\\\') ==> f('.','/*','','it''s','\x1\\x7f\\\')
        '$VAR'(1)+'$VAR'(27)+'$VAR'(-1)+'$VARNAME'('Foo') ==> B+B1+'$VAR'(-1)+Foo
        [dynamic(a/1), public-1] ==> [dynamic(a/1),public-1]
        [é, 'É', 'a€', '\xa0\\x202e\'] ==> [é,'É','a€','\xa0\\x202e\']
        "#,
    );
}

#[test]
fn options() {
    check(WriteOptions::WRITE, "['a b', fy 'A', a+'$x'] ==> [a b,fy A,a+ $x]");
    check(WriteOptions::CANONICAL, "[{a}, '$VAR'(1)] ==> '.'({}(a),'.'('$VAR'(1),[]))");
    check(WriteOptions { priority: 0, ..WriteOptions::WRITE }, "a+b ==> (a+b)\n- ==> (-)");
    check(WriteOptions { space_after_comma: true, ..WriteOptions::WRITE }, "f(a,[b,c]) ==> f(a, [b, c])");
    let names = [(1, "Why".to_owned())].into_iter().collect();
    check(WriteOptions { variable_names: Some(&names), ..WriteOptions::WRITEQ }, "X is Y ==> _0 is Why");
    check(
        WriteOptions { max_depth: 4, ..WriteOptions::WRITE },
        "[[1,2,3],[4,5],f(x)|z] ==> [[1,2,...],[4,...],f(...)|z]
         [1,2,3,4,5,6] ==> [1,2,3,...]
         f(g(h(i(j))),k) ==> f(g(h(i(...))),k)
         1+2+3+4+5 ==> ... + ... +3+4+5",
    );
}

#[test]
fn floats() {
    check(
        WriteOptions::WRITEQ,
        "[0.1, 100.0, -0.0, 0.0001, 0.00001] ==> [0.10000000000000001,100.0,-0.0,0.0001,1.0000000000000001e-05]
         [1.0e16, 1.0e17, 1.0e100, 1.0e-10] ==> [10000000000000000.0,1.0e+17,1.0e+100,1.0e-10]",
    );
    check(WriteOptions::WRITE, "[1.0Inf, -1.0Inf] ==> [inf,-inf]");
}

#[test]
fn indicators() {
    let shown = ["foo", "a/1", ",", "is", "@@", "", "dynamic"].map(|name| indicator(name, 2).to_string());
    assert_eq!(shown, ["foo/2", "'a/1'/2", "(',')/2", "(is)/2", "@@ /2", "''/2", "dynamic/2"]);
}

/// Term `n` is a name and the numbers of its arguments.
struct Graph(&'static [(&'static str, &'static [usize])]);

impl TermView for Graph {
    type Term = usize;

    fn shape(&self, term: usize) -> Shape<'_> {
        match self.0[term] {
            (name, []) => Shape::Atom(name),
            (name, arguments) => Shape::Compound(name, arguments.len()),
        }
    }

    fn argument(&self, term: usize, index: usize) -> usize {
        self.0[term].1[index]
    }
}

struct TenBytes(String);

impl fmt::Write for TenBytes {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.push_str(text);
        if self.0.len() < 10 { Ok(()) } else { Err(fmt::Error) }
    }
}

#[test]
fn cyclic_terms_make_output_or_end() {
    let cases = [
        (Graph(&[("f", &[0])]), "f(f(f(f(f("),
        (Graph(&[(".", &[1, 0]), ("a", &[])]), "[a,a,a,a,a"),
        (Graph(&[("+", &[0, 1]), ("a", &[])]), "... +a"),
        (Graph(&[("+", &[1, 3]), ("-", &[2, 3]), ("+", &[1, 3]), ("a", &[])]), "... +a-a+a"),
    ];
    for (graph, expected) in cases {
        let mut out = TenBytes(String::new());
        let result = write_term(&mut out, &graph, 0, &Ops::new(), &WriteOptions::WRITE);
        assert_eq!((out.0.as_str(), result.is_ok()), (expected, expected.len() < 10));
    }
}
