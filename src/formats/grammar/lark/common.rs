//! The terminals of Lark's libraries `common` and `unicode`, as regular expressions.

const EXPONENT: &str = "[eE][+-]?[0-9]+";
const DECIMAL: &str = r"[0-9]+\.[0-9]*|\.[0-9]+";

/// The terminals of `common` that are made of others, and so change when one of those is extended.
pub const COMPOSED: &str = r#"
%import common (DIGIT, LCASE_LETTER, UCASE_LETTER, CR, LF)
HEXDIGIT: /[A-Fa-f]/ | DIGIT
INT: DIGIT+
DECIMAL: INT /\./ INT? | /\./ INT
_EXP: /[eE]/ SIGNED_INT
FLOAT: INT _EXP | DECIMAL _EXP?
NUMBER: FLOAT | INT
SIGNED_INT: /[+-]?/ INT
SIGNED_FLOAT: /[+-]?/ FLOAT
SIGNED_NUMBER: /[+-]?/ NUMBER
LETTER: LCASE_LETTER | UCASE_LETTER
WORD: LETTER+
CNAME: (/_/ | LETTER) (/_/ | LETTER | DIGIT)*
NEWLINE: (CR? LF)+
"#;

pub fn has_library(library: &str) -> bool {
    matches!(library, "common" | "unicode")
}

pub fn terminal(library: &str, name: &str) -> Option<String> {
    let pattern = match (library, name) {
        ("unicode", "WS") => r"[\t\n\f\r \xA0]+",
        ("unicode", "WS_INLINE") => r"[\t \xA0]+",
        ("unicode", _) => return None,

        (_, "DIGIT") => "[0-9]",
        (_, "HEXDIGIT") => "[0-9A-Fa-f]",
        (_, "INT") => "[0-9]+",
        (_, "DECIMAL") => DECIMAL,
        (_, "_EXP") => EXPONENT,
        (_, "FLOAT") => return Some(format!("[0-9]+{EXPONENT}|({DECIMAL})({EXPONENT})?")),
        (_, "NUMBER") => return Some(format!("({DECIMAL}|[0-9]+)({EXPONENT})?")),
        (_, "SIGNED_INT" | "SIGNED_FLOAT" | "SIGNED_NUMBER") => {
            return Some(format!("[+-]?({})", terminal(library, name.strip_prefix("SIGNED_")?)?));
        }

        (_, "ESCAPED_STRING") => r#""([^"\\\n]|\\.)*""#,
        (_, "_STRING_INNER") => ".*?",
        (_, "_STRING_ESC_INNER") => r"([^\\\n]|\\.)*?",

        (_, "LCASE_LETTER") => "[a-z]",
        (_, "UCASE_LETTER") => "[A-Z]",
        (_, "LETTER") => "[A-Za-z]",
        (_, "WORD") => "[A-Za-z]+",
        (_, "CNAME") => "[A-Za-z_][0-9A-Za-z_]*",

        (_, "WS") => r"[\t\n\f\r ]+",
        (_, "WS_INLINE") => r"[\t ]+",
        (_, "CR") => r"\r",
        (_, "LF") => r"\n",
        (_, "NEWLINE") => r"(\r?\n)+",

        (_, "SH_COMMENT") => "#.*",
        (_, "CPP_COMMENT") => "//.*",
        (_, "SQL_COMMENT") => "--.*",
        (_, "C_COMMENT") => r"/\*(?s:.*?)\*/",
        _ => return None,
    };
    Some(pattern.to_owned())
}
