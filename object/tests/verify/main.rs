//! Tests of the verifier on built modules. What assembly text can say is in `testsuite/cases/verify/`.

mod arbitrary;
mod facts;
mod fixture;
mod model;
mod properties;
mod scale;
mod tables;

#[test]
fn the_manual_lists_every_code() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/verifier.md")).unwrap();
    for code in wam_object::codes::ALL.iter().filter(|code| code.id.starts_with('V')) {
        assert!(manual.contains(code.id), "docs/verifier.md lacks {}", code.id);
    }
}
