//! Generates the editors' grammars from the instruction table. `WAM_UPDATE_DOCS=1` rewrites the files.

use std::collections::BTreeSet;
use std::{env, fs};

use serde_json::json;
use wam_object::instr::Opcode;
use wam_testsuite::tools::root;

const ORIGIN: &str = "Generated from the instruction table by testsuite/tests/formats/editors.rs.";

/// The mnemonics of all machines as alternatives. Notations join words with `_`, with `-` or with nothing.
fn mnemonics(joint: &str, or: &str) -> String {
    let names: BTreeSet<_> = Opcode::ALL.iter().map(|opcode| opcode.spec().mnemonic).collect();
    Vec::from_iter(names.iter().rev().map(|name| name.replace('_', joint))).join(or)
}

/// Of the rules that match at one place, Vim takes the last.
fn vim() -> String {
    let mnemonics = mnemonics(r"[-_]\=", r"\|");
    format!(
        r#"" Assembly for the WAM, LAM, GAM and PAM.
" {ORIGIN}
if exists("b:current_syntax")
  finish
endif

syntax case match
syntax match wamOtherInstruction /\%(^\s\+\|:\s\+\)\@80<=\l[[:alnum:]_-]*\>\%(\s*:\)\@!/
syntax case ignore
syntax match wamMnemonic /\<\%({mnemonics}\)\>\%(-\|\s*:\)\@!/
syntax match wamNumber /-\=\<\%(0'\%(\\.\|''\|.\)\|0[xob]\x\+\|\d\+\%(\.\d\+\%(e[-+]\=\d\+\|inf\|nan\)\=\)\=\)/
syntax match wamRegister /\<[axyr]\d\+\>/
syntax match wamLabel /^\s*\%(label\s\+\)\=[[:alnum:]_$]\+\s*:\%(\S\+\/\d\)\@!/
syntax match wamDirective /\%(^\|:\)\@1<=\s*\.\a\w*/
syntax match wamParameter /\\\%(\w\+\|@\|()\)/
syntax region wamQuoted start=/'/ skip=/\\x\x\+\\\|\\\o\+\\\|\\.\|''/ end=/'/ oneline
syntax region wamQuoted start=/"/ skip=/\\./ end=/"/ oneline
syntax match wamComment /%.*/ contains=@Spell
syntax match wamComment /\%([#;]\|\/\/\)\%()\=\s*\/\d\|\d\+\>\)\@!.*/ contains=@Spell
syntax match wamIndicator /\%(\<\w\+:\)\=\%(\<\w\+\|'\%(\\.\|''\|[^'\\]\)*'\|[-+*\/\\^<>=~.?@#$&;,!]\+\)\s*\/\s*\d\+\%(@\w\+\)\=/
syntax region wamComment start=/\/\*/ end=/\*\// contains=@Spell
syntax sync minlines=200

highlight default link wamMnemonic Statement
highlight default link wamOtherInstruction Macro
highlight default link wamNumber Number
highlight default link wamRegister Type
highlight default link wamLabel Label
highlight default link wamDirective PreProc
highlight default link wamParameter Special
highlight default link wamQuoted String
highlight default link wamComment Comment
highlight default link wamIndicator Function

let b:current_syntax = "wam"
"#
    )
}

/// Of the rules that match at one place, TextMate takes the first.
fn text_mate() -> String {
    let mnemonic = format!(r"(?i)\b(?:{})\b(?!-|\s*:)", mnemonics("[-_]?", "|"));
    let rules = [
        (
            "entity.name.function",
            r"(?:\b\w+:)?(?:\b\w+|'(?:\\.|''|[^'\\])*'|[-+*/\\^<>=~.?@#$&;,!]+)\s*/\s*\d+(?:@\w+)?",
        ),
        ("comment.line", r"%.*|(?:[#;]|//)(?!\)?\s*/\d|\d+\b).*"),
        ("string.quoted.single", r"'(?:\\x\h+\\|\\[0-7]+\\|\\.|''|[^'\\])*'"),
        ("string.quoted.double", r#""(?:\\.|[^"\\])*""#),
        ("variable.parameter", r"\\(?:\w+|@|\(\))"),
        ("keyword.control.directive", r"(?<=^|:)\s*\.[A-Za-z]\w*"),
        ("entity.name.tag.label", r"(?i)^\s*(?:label\s+)?[\w$]+\s*:(?!\S+/\d)"),
        ("variable.language.register", r"(?i)\b[axyr]\d+\b"),
        ("constant.numeric", r"(?i)-?\b(?:0'(?:\\.|''|.)|0[xob]\h+|\d+(?:\.\d+(?:e[-+]?\d+|inf|nan)?)?)"),
        ("keyword.other.mnemonic", &mnemonic),
    ];
    let mut patterns = vec![json!({"name": "comment.block.wam", "begin": r"/\*", "end": r"\*/"})];
    patterns.extend(rules.map(|(scope, pattern)| json!({"name": format!("{scope}.wam"), "match": pattern})));
    // A macro, or another name of an instruction.
    patterns.push(json!({
        "match": format!(r"(?<=^|:)\s+(?!(?:{mnemonic}))([a-z][\w-]*+)(?!\s*(?::|/\s*\d))"),
        "captures": {"1": {"name": "support.function.wam"}},
    }));
    let grammar = json!({
        "comment": ORIGIN,
        "name": "WAM assembly",
        "scopeName": "source.wam",
        "fileTypes": ["wam", "lam", "gam", "pam"],
        "patterns": patterns,
    });
    format!("{grammar:#}\n")
}

#[test]
fn the_grammars_match_the_table() {
    for (name, text) in [("editors/vim/syntax/wam.vim", vim()), ("editors/vscode/wam.tmLanguage.json", text_mate())] {
        let path = root().join(name);
        if env::var_os("WAM_UPDATE_DOCS").is_some() {
            fs::write(&path, &text).unwrap();
        }
        let is_current = fs::read_to_string(path).is_ok_and(|found| found == text);
        assert!(is_current, "{name} is stale: run this test with WAM_UPDATE_DOCS=1");
    }
}
