use std::fmt::Write;

use super::expansion::{MAX_BYTES, MAX_DEPTH};
use super::{Fault, glslang, preprocess, tokens};

/// Its tokens, with one space between each two.
fn spaced(text: &str) -> String {
    let tokens = tokens::lines(text).concat();
    let texts: Vec<&str> = tokens.iter().map(|token| &*token.text).collect();
    texts.join(" ")
}

fn expanded(code: &str) -> String {
    spaced(&preprocess(&format!("{code}\n")).unwrap())
}

fn fault(code: &str) -> Fault {
    preprocess(&format!("{code}\n")).unwrap_err()
}

#[test]
fn macros_expand_as_in_c() {
    for (code, expected) in [
        ("#define A A + 1\n#define F(x) x\nF(F(A))", "A + 1"),
        ("#define F(x) [x]\n#define G F\nG\n(1) F;", "[ 1 ] F ;"),
        ("#define F(x) <x>\n#define N() n\nF() N()", "< > n"),
        ("#define F(a, b) b a\nF((1, 2), 3)", "3 ( 1 , 2 )"),
        (
            "#define J(a, b) a ## b\nJ(sampler, 2D) J(, x)",
            "sampler2D x",
        ),
        (
            "#define J(a, b) a ## b\n#define x1 y\nJ(x, 1) J(+, =)",
            "y +=",
        ),
        ("#define M -\n-M 1", "- - 1"),
        ("#define T *t\n2.T 1e-3T 0x1fu", "2. * t 1e-3 * t 0x1fu"),
        ("#define A 1\nA\n#undef A\n#define A 2\nA", "1 2"),
        ("#def\\\nine LO\\\nNG 1\nLONG __LINE__", "1 4"),
        ("#define F(x) x\nF(\n#if 0\na\n#else\nb\n#endif\n)", "b"),
        (
            "#if 0\n#if +\n#odd\n#endif\n#elif 2\na\n#else\nb\n#endif",
            "a",
        ),
        ("#if defined(GL_ES) || !GL_core_profile\na\n#endif\nb", "b"),
        ("#if unknown + 1 == 1\na\n#endif", "a"),
        ("#define L __LINE__\n#define F(x) x\nF(L __LINE__\n)", "4 3"),
        ("#define HW_PERFORMANCE 0\nHW_PERFORMANCE", "0"),
    ] {
        assert_eq!(expanded(code), expected, "{code}");
    }
}

#[test]
fn a_slip_is_named_at_its_line() {
    for (code, line, expected) in [
        ("\n#ifdef A", 2, "never closed"),
        ("\n#endif", 2, "has no `#if`"),
        ("#if 1\n#else\n#elif 1\n#endif", 3, "after an `#else`"),
        ("#if 1 / 0\n#endif", 1, "expression"),
        ("#if 1.5\n#endif", 1, "expression"),
        ("#ifdef A && B\n#endif", 1, "one macro"),
        ("#define A 1\n#define A 2", 2, "already defined"),
        ("#define F(a, a) a", 1, "different names"),
        ("#define F(a) a\n\nF(1, 2)", 3, "is given 2"),
        ("#define F(a) a\nF(1\n\n", 2, "never closed"),
        ("#define H #\nH define A 1", 2, "cannot stand here"),
        ("#define J(a) a ## a\nJ(/)", 2, "not one token"),
        ("#error no way", 1, "no way"),
        ("#defne A", 1, "unknown directive"),
    ] {
        let fault = fault(code);
        assert_eq!(fault.token.line, line, "{code}");
        assert!(fault.message.contains(expected), "{fault:?}");
    }
}

/// `first` on line 1, and 40 lines in which `NEXT` is defined by `LAST`.
fn ladder(first: &str, step: &str) -> String {
    let mut code = format!("#define {first}\n");
    for level in 0..40 {
        let step = step.replace("LAST", &format!("M{level}"));
        let step = step.replace("NEXT", &format!("M{}", level + 1));
        writeln!(code, "#define {step}").unwrap();
    }
    code
}

#[test]
fn every_kind_of_blow_up_is_refused_where_it_is_used() {
    for (first, step, used) in [
        ("M0 a_long_name_of_a_value", "NEXT LAST LAST", "M40"),
        ("M0", "NEXT LAST LAST", "M40"),
        ("M0(x) x x", "NEXT(x) LAST(LAST(x))", "M40(value)"),
        ("M0(x) x", "NEXT(x) LAST(x x)", "M40(value)"),
        ("M0(x) x", "NEXT(x) LAST(x ## x)", "M40(value)"),
        ("M0(x)", "NEXT(x) LAST(x) LAST(x)", "M40(value)"),
        ("M0 1000000", "NEXT LAST + LAST", "#if M40\n#endif"),
    ] {
        let definitions = ladder(first, step);
        let fault = fault(&format!("{definitions}{used}"));
        assert_eq!((fault.token.line, &*fault.token.text), (42, "M40"));
        assert!(fault.message.contains("limit of 2 MiB"), "{fault:?}");

        let left_out = format!("{definitions}#if 0\n{used}\n#endif\nfine");
        assert_eq!(expanded(&left_out), "fine");
    }
}

#[test]
fn the_limits_are_exact() {
    // With its space, each use counts as 1,024 bytes.
    let definition = format!("#define A {}\n", "a".repeat(1023));
    let uses = |count: usize| definition.clone() + &"A\n".repeat(count);
    let most = MAX_BYTES / 1024;
    assert!(preprocess(&uses(most)).is_ok());
    assert_eq!(fault(&uses(most + 1)).token.line, most + 2);

    let nested = |depth| {
        format!(
            "#define F(x) x\n{}1{}",
            "F(".repeat(depth),
            ")".repeat(depth)
        )
    };
    assert_eq!(expanded(&nested(MAX_DEPTH)), "1");
    let too_deep = fault(&nested(MAX_DEPTH + 1));
    assert!(too_deep.message.contains("limit of 256"), "{too_deep:?}");
}

/// It may use `leaves`, and the first `macros` of the macros `F0`, `F1` and so on.
fn random_expression(random: &mut fastrand::Rng, leaves: &[&str], macros: usize) -> String {
    const OPERATORS: &str = "|| && | ^ & == != < > <= >= + - *";
    let operators: Vec<&str> = OPERATORS.split(' ').collect();

    let mut text = String::new();
    for term in 0..random.usize(1..4) {
        if term > 0 {
            write!(text, " {} ", random.choice(&operators).unwrap()).unwrap();
        }
        text += random.choice(["", "", "- ", "!", "~"]).unwrap();
        if macros > 0 && random.bool() {
            let called = random.usize(..macros);
            let first = random_expression(random, leaves, called);
            let second = random_expression(random, leaves, 0);
            write!(text, "F{called}({first}, ({second}))").unwrap();
        } else {
            text += random.choice(leaves).unwrap();
        }
    }
    text
}

#[test]
fn random_macros_and_conditions_give_what_glslang_gives() {
    for seed in 0..100 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut code = String::from("#define K (7 / 2 % 2 << 3 >> 1)\n");
        for index in 0..3 {
            let body = random_expression(&mut random, &["a", "b", "K", "3"], index);
            writeln!(code, "#define F{index}(a, b) {body}").unwrap();
        }
        for _ in 0..4 {
            let leaves = ["0", "1", "010", "0x1F", "K", "__LINE__"];
            let test = random_expression(&mut random, &leaves, 3);
            writeln!(code, "#if {test}\nyes {test}\n#else\nno\n#endif").unwrap();
        }
        let expected = spaced(&glslang::preprocess(&code).unwrap());
        assert_eq!(expanded(&code), expected, "{code}");
    }
}
