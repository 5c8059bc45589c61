//! The diagnostics of reading files (`O`) and of the verifier (`V`).

wam_syntax::codes! {
    NOT_AN_OBJECT = "O001", Error, "the file is not a WAM object or image";
    UNSUPPORTED_VERSION = "O002", Error, "the file has a format version that these tools do not read";
    BAD_CHECKSUM = "O003", Error, "the file has changed since it was written";
    MALFORMED_FILE = "O004", Error, "the file is cut short, or one of its sections is malformed";
    UNKNOWN_SECTION = "O005", Error, "the file needs a section that these tools do not know";
    BAD_RELOCATIONS = "O006", Error, "the relocations of the file do not match its code";
    BAD_ARCHIVE = "O007", Error, "the archive is malformed, cut short or thin";
    BAD_DESCRIPTION = "O008", Error, "the YAML does not describe an object or image";

    BAD_ENCODING = "V001", Error, "the code holds bytes that are no instruction";
}
