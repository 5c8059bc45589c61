//! The diagnostics of reading files (`O`) and of the verifier (`V`).

wam_syntax::codes! {
    BAD_ENCODING = "V001", Error, "the code holds bytes that are no instruction";
}
