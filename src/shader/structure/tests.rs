use crate::files::{FilePath, TextFile};
use crate::shader::structure::{check_growth, check_structure};
use crate::shader::tests::build;

/// The message, or nothing if the text passes.
fn verdict(text: &str) -> String {
    let file = TextFile::new(FilePath::disk("/project/a.wgsl"), text);
    let outcome = check_structure(&file).and(check_growth(text, |range| file.span(range)));
    outcome.err().map(|fault| fault.message).unwrap_or_default()
}

#[test]
fn each_operator_and_each_else_counts_once() {
    for (start, repeated, end, limit) in [
        ("fn f() -> f32 { x += x", " + p.x", "; }", "2000 operators"),
        ("let b: vec2<bool> = b", " && v[0]", ";", "2000 operators"),
        ("x = x", " << vec2<u32>(1).x", ";", "2000 operators"),
        ("x = x", " = x", ";", "2000 operators"),
        (
            "if x {}",
            " else if x <= -1.0 { x = x * x; }",
            "",
            "2000 `else`",
        ),
        ("if (x) x++;", " else if (x == 1) x--;", "", "2000 `else`"),
    ] {
        let chain = |count| format!("{start}{}{end}", repeated.repeat(count));
        assert_eq!(verdict(&chain(2000).repeat(2)), "", "{repeated}");
        assert!(verdict(&chain(2001)).contains(limit), "{repeated}");
    }
}

#[test]
fn brackets_do_not_hide_a_long_chain() {
    let nested = |depth| "(".repeat(depth) + "x" + &format!("{})", "+x".repeat(1000)).repeat(depth);
    assert_eq!(verdict(&nested(10)), "");
    assert!(verdict(&(nested(10) + ".x")).contains("limit of 10000"));
    assert!(verdict(&"array<".repeat(10_001)).contains("limit of 10000"));

    let brackets = |depth| "(".repeat(depth) + &")".repeat(depth);
    assert_eq!(verdict(&brackets(100)), "");
    assert!(verdict(&brackets(101)).contains("limit of 100"));
}

/// Lines in which `NEXT` is defined by `LAST`, from `n1` up.
fn ladder(step: &str, levels: usize) -> Vec<String> {
    let line = |level: usize| {
        step.replace("LAST", &format!("n{level}"))
            .replace("NEXT", &format!("n{}", level + 1))
    };
    (0..levels).map(line).collect()
}

#[test]
fn what_doubles_on_each_line_is_refused_past_a_million_values() {
    for step in [
        "const NEXT = array(LAST, LAST);",
        "const NEXT: T = array<T, 2>(LAST, LAST,);",
        "const float NEXT[] = {LAST, LAST};",
        "struct NEXT { a: LAST, b: array<LAST, 1> }",
        "struct NEXT { LAST a, b; };",
        "alias of_NEXT = LAST; struct NEXT { a: of_NEXT, b: LAST }",
    ] {
        assert_eq!(verdict(&ladder(step, 19).join("\n")), "", "{step}");

        let mut lines = ladder(step, 40);
        assert!(verdict(&lines.join("\n")).contains("limit of 1048576"));
        lines.reverse();
        assert!(verdict(&lines.join("\n")).contains("n40`"), "{step}");
    }

    let pairs = |levels| ladder("const NEXT = array(LAST, LAST);", levels).concat();
    assert_eq!(verdict(&pairs(20)), "");
    assert!(verdict(&pairs(21)).starts_with("`n21`"));
}

#[test]
fn arithmetic_on_constants_does_not_grow() {
    for step in [
        "const NEXT = LAST + LAST;",
        "const float NEXT = max(LAST, LAST);",
        "const NEXT = array(LAST[1], LAST[0]);",
    ] {
        assert_eq!(verdict(&ladder(step, 100).concat()), "", "{step}");
    }
}

#[test]
fn both_languages_place_a_blow_up_at_its_line() {
    let wgsl = ladder("struct NEXT { a: LAST, b: LAST }", 40).join("\n");
    let glsl = ladder("struct NEXT { LAST a, b; };", 40).join("\n");
    for (file, first, rest) in [
        ("a.wgsl", "struct n0 { x: f32 }", wgsl),
        ("a.frag", "struct n0 { float x; };", glsl),
    ] {
        let fault = &build(&[(file, &format!("{first}\n{rest}"))]).unwrap_err()[0];
        let span = fault.span.as_ref().unwrap();
        assert_eq!((span.line(), span.text()), (22, "n21"));
    }
}
